open import Level using (0ℓ)
open import Relation.Binary using (Rel; IsTotalOrder)
open import Relation.Binary.PropositionalEquality using (_≡_; refl; sym; cong; subst)

-- What a sort must return: a sorted permutation of its input. A list has only one.
module Examples.Sorting.Sorted
  {A : Set} {_≤_ : Rel A 0ℓ} (isTotalOrder : IsTotalOrder _≡_ _≤_) where

open import Data.List.Base using (List; []; _∷_; _++_; length)
open import Data.List.Relation.Binary.Permutation.Propositional
  using (_↭_; ↭-sym; ↭-trans; prep)
open import Data.List.Relation.Binary.Permutation.Propositional.Properties
  using (All-resp-↭; ↭-length; drop-∷) renaming (++⁺ to ↭-++⁺)
open import Data.List.Relation.Unary.All as All using (All; []; _∷_)
open import Data.List.Relation.Unary.All.Properties using (++⁺; ++⁻ˡ; ++⁻ʳ)
open import Data.List.Relation.Unary.AllPairs using (AllPairs; []; _∷_)
open import Data.Nat.Base as ℕ using (s≤s)
open import Data.Product using (_×_; _,_)

open import Examples.Sorting.Split

open IsTotalOrder isTotalOrder using (antisym) renaming (refl to ≤-refl; trans to ≤-trans)

-- Each element is at most every later one.
Sorted : List A → Set
Sorted = AllPairs _≤_

SortedOf : List A → List A → Set
SortedOf l l′ = l ↭ l′ × Sorted l′

_≤*_ : A → List A → Set
x ≤* l = All (x ≤_) l

_*≤_ : List A → A → Set
l *≤ x = All (_≤ x) l

infix 4 _≤*_ _*≤_

≤*-∷ : ∀ {x y l} → x ≤ y → y ≤* l → x ≤* y ∷ l
≤*-∷ x≤y y≤l = x≤y ∷ All.map (≤-trans x≤y) y≤l

*≤-trans : ∀ {l x y} → l *≤ x → x ≤ y → l *≤ y
*≤-trans l≤x x≤y = All.map (λ z≤x → ≤-trans z≤x x≤y) l≤x

sorted/short : ∀ l → length l ℕ.≤ 1 → Sorted l
sorted/short []          _ = []
sorted/short (_ ∷ [])    _ = [] ∷ []
sorted/short (_ ∷ _ ∷ _) (s≤s ())

sorted/++⁻ : ∀ l₁ {l₂} → Sorted (l₁ ++ l₂) → Sorted l₁ × Sorted l₂
sorted/++⁻ []       sorted = [] , sorted
sorted/++⁻ (x ∷ l₁) (x≤ ∷ sorted) =
  let sorted₁ , sorted₂ = sorted/++⁻ l₁ sorted in ++⁻ˡ l₁ x≤ ∷ sorted₁ , sorted₂

sorted/pivot⁻ : ∀ l₁ {p l₂} → Sorted (l₁ ++ p ∷ l₂) → (Sorted l₁ × l₁ *≤ p) × (Sorted l₂ × p ≤* l₂)
sorted/pivot⁻ []       (p≤l₂ ∷ sorted₂) = ([] , []) , (sorted₂ , p≤l₂)
sorted/pivot⁻ (x ∷ l₁) (x≤ ∷ sorted) =
  let (sorted₁ , l₁≤p) , right = sorted/pivot⁻ l₁ sorted
  in  (++⁻ˡ l₁ x≤ ∷ sorted₁ , All.head (++⁻ʳ l₁ x≤) ∷ l₁≤p) , right

sorted/middle : ∀ x xs → Sorted (x ∷ xs) →
                (Sorted (before x xs) × before x xs *≤ middle x xs) ×
                (Sorted (after x xs) × middle x xs ≤* after x xs)
sorted/middle x xs sorted = sorted/pivot⁻ (before x xs) (subst Sorted (sym (middle/++ x xs)) sorted)

sorted/pivot⁺ : ∀ {l₁ p l₂} → Sorted l₁ → l₁ *≤ p → Sorted l₂ → p ≤* l₂ → Sorted (l₁ ++ p ∷ l₂)
sorted/pivot⁺ []               []           sorted₂ p≤l₂ = p≤l₂ ∷ sorted₂
sorted/pivot⁺ (x≤l₁ ∷ sorted₁) (x≤p ∷ l₁≤p) sorted₂ p≤l₂ =
  ++⁺ x≤l₁ (≤*-∷ x≤p p≤l₂) ∷ sorted/pivot⁺ sorted₁ l₁≤p sorted₂ p≤l₂

sortedOf/↭ : ∀ {l₁ l₂ l′} → l₁ ↭ l₂ → SortedOf l₂ l′ → SortedOf l₁ l′
sortedOf/↭ l₁↭l₂ (l₂↭l′ , sorted) = ↭-trans l₁↭l₂ l₂↭l′ , sorted

sortedOf/∷ : ∀ {x l l′} → x ≤* l → SortedOf l l′ → SortedOf (x ∷ l) (x ∷ l′)
sortedOf/∷ {x} x≤l (l↭l′ , sorted) = prep x l↭l′ , All-resp-↭ l↭l′ x≤l ∷ sorted

sortedOf/pivot : ∀ {l₁ l₁′ p l₂ l₂′} → l₁ *≤ p → p ≤* l₂ → SortedOf l₁ l₁′ → SortedOf l₂ l₂′ →
                 SortedOf (l₁ ++ p ∷ l₂) (l₁′ ++ p ∷ l₂′)
sortedOf/pivot {p = p} l₁≤p p≤l₂ (perm₁ , sorted₁) (perm₂ , sorted₂) =
  ↭-++⁺ perm₁ (prep p perm₂) ,
  sorted/pivot⁺ sorted₁ (All-resp-↭ perm₁ l₁≤p) sorted₂ (All-resp-↭ perm₂ p≤l₂)

-- Each head is a lower bound of the other list, so the heads are equal.
sorted/unique : ∀ {l₁ l₂} → Sorted l₁ → Sorted l₂ → l₁ ↭ l₂ → l₁ ≡ l₂
sorted/unique []      []      _ = refl
sorted/unique []      (_ ∷ _) perm with () ← ↭-length perm
sorted/unique (_ ∷ _) []      perm with () ← ↭-length perm
sorted/unique {x ∷ _} (x≤l₁ ∷ sorted₁) (y≤l₂ ∷ sorted₂) perm
  with refl ← antisym (All.head (All-resp-↭ perm (≤-refl ∷ x≤l₁)))
                      (All.head (All-resp-↭ (↭-sym perm) (≤-refl ∷ y≤l₂)))
  = cong (x ∷_) (sorted/unique sorted₁ sorted₂ (drop-∷ perm))

sortedOf/unique : ∀ {l l₁ l₂} → SortedOf l l₁ → SortedOf l l₂ → l₁ ≡ l₂
sortedOf/unique (l↭l₁ , sorted₁) (l↭l₂ , sorted₂) =
  sorted/unique sorted₁ sorted₂ (↭-trans (↭-sym l↭l₁) l↭l₂)
