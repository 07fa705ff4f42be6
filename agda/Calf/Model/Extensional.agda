{-# OPTIONS --prop #-}

-- The counting model of Σ_calf with the extensional phase true: every step is silent.
module Calf.Model.Extensional where

open import Calf.Model.Phase using (True; true-phase)

ext : Prop
ext = True

open import Calf.Model.Counting true-phase public
open import Calf.Model.Parallel true-phase public
