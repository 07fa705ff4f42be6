-- reject: termination
-- A call passes a taller derivation of the same proposition, which selects a
-- case that descends. All proofs are equal, so the call is the one being defined.
{-# OPTIONS --prop #-}
module LoopThroughTallerDerivation where

data False : Prop where

data Proof : Prop where
  base : Proof
  more : Proof → Proof

{-# TERMINATING #-}
spin : Proof → False
spin base     = spin (more base)
spin (more p) = spin p

boom : False
boom = spin base
