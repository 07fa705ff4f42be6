{-# OPTIONS --prop --rewriting #-}

open import Calf.CostMonoid

-- Sequential calf over a cost monoid. For `_&_`, import Calf.Parallel as well.
module Calf (costMonoid : CostMonoid) where

open import Calf.Funext public
open import Calf.Phase public
open import Calf.Prelude public

open import Calf.Metalanguage costMonoid public
open import Calf.Modalities costMonoid public
open import Calf.Refinement costMonoid public
open import Calf.Sequencing costMonoid public
open import Calf.Step costMonoid public
open import Calf.Types.Bounded costMonoid public
open import Calf.Types.Data costMonoid public
open import Calf.Types.Eq costMonoid public
open import Calf.Types.List costMonoid public
