{-# OPTIONS --prop #-}

-- The counting model of Σ_calf with the extensional phase false: every step is counted.
module Calf.Model.Intensional where

open import Calf.Model.Phase using (False; false-phase)

ext : Prop
ext = False

open import Calf.Model.Counting false-phase public
open import Calf.Model.Parallel false-phase public
