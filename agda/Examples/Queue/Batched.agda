{-# OPTIONS --prop --rewriting #-}

-- Batched queues and their serialised operations. The cost model is one step for each list
-- iteration: the programs hold no `step`, and the recursor of `L 1` does the charging.
module Examples.Queue.Batched where

open import Data.Product using (_,_)
open import Data.Unit.Base using (tt)

open import Calf.CostMonoids using (ℕ-CostMonoid)
open import Calf ℕ-CostMonoid

batch : tp⁺
batch = L 1 nat

-- The queue (f , b) holds f and then the reverse of b.
Q : tp⁺
Q = batch ×⁺ batch

emp : val Q
emp = nil , nil

-- Nothing, or the rest of the queue with its first element.
dequeued : tp⁺
dequeued = unit +⁺ Q ×⁺ nat

rev/onto : cmp (batch ⇒ batch ⇒ F batch)
rev/onto l = list/rec l (λ _ → batch ⇒ F batch) ret λ a _ continue acc → continue (cons a acc)

rev : cmp (batch ⇒ F batch)
rev l = rev/onto l nil

enq : cmp (Q ⇒ nat ⇒ F Q)
enq (f , b) x = ret (f , cons x b)

pop : cmp (batch ⇒ F dequeued)
pop l = list/rec l (λ _ → F dequeued) (ret (inl triv)) λ a l′ _ → ret (inr ((l′ , nil) , a))

deq₀ : cmp (batch ⇒ F dequeued)
deq₀ b = bind (F dequeued) (rev b) pop

deq : cmp (Q ⇒ F dequeued)
deq (f , b) = list/rec f (λ _ → F dequeued) (deq₀ b) λ a f′ _ → ret (inr ((f′ , b) , a))

op : tp⁺
op = nat +⁺ unit

pattern op/enq x = inl x
pattern op/deq   = inr tt

remaining : val dequeued → val Q
remaining (inl _)       = emp
remaining (inr (q , _)) = q

⟦_⟧ : cmp (op ⇒ Q ⇒ F Q)
⟦ op/enq x ⟧ q = enq q x
⟦ op/deq   ⟧ q = bind {dequeued} (F Q) (deq q) λ s → ret (remaining s)

-- Walking the list of operations is free.
ops : tp⁺
ops = L 0 op

⟦_⟧/seq : cmp (ops ⇒ Q ⇒ F Q)
⟦ l ⟧/seq = list/rec l (λ _ → Q ⇒ F Q) ret λ o _ continue q → bind {Q} (F Q) (⟦ o ⟧ q) continue
