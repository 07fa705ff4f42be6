-- accept
-- Conway's games are two inductive records that hold each other, with no datatype between them.
-- Taking either apart is descent.
module TerminationMutualRecords where

mutual
  record Game : Set₁ where
    inductive
    pattern
    constructor game
    field left right : Side

  record Side : Set₁ where
    inductive
    pattern
    constructor side
    field
      Move : Set
      after : Move → Game

negate : Game → Game
negateSide : Side → Side
negate (game l r) = game (negateSide r) (negateSide l)
negateSide (side Move after) = side Move λ move → negate (after move)
