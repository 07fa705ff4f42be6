{-# OPTIONS --safe #-}

-- The builtin modules that `agda-builtin` pins. `--safe` keeps out `primTrustMe`.
module Builtins where

import Agda.Builtin.Bool
import Agda.Builtin.Char
import Agda.Builtin.Char.Properties
import Agda.Builtin.Equality
import Agda.Builtin.Equality.Erase
import Agda.Builtin.Float
import Agda.Builtin.Float.Properties
import Agda.Builtin.IO
import Agda.Builtin.Int
import Agda.Builtin.List
import Agda.Builtin.Maybe
import Agda.Builtin.Nat
import Agda.Builtin.Reflection
import Agda.Builtin.Reflection.External
import Agda.Builtin.Reflection.Properties
import Agda.Builtin.Sigma
import Agda.Builtin.Strict
import Agda.Builtin.String
import Agda.Builtin.String.Properties
import Agda.Builtin.Unit
import Agda.Builtin.Word
import Agda.Builtin.Word.Properties
