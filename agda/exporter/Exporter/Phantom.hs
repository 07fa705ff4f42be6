-- | Agda contracts @c (r .x) (r .y)@ to @r@ without looking at types. If the record has a phantom parameter, which
-- no field's type depends on, the two may differ in it, and then the stored term is ill typed. This module finds,
-- without any reduction, the few types that may be such a record.
module Exporter.Phantom (phantomFormers, resultHeads) where

import qualified Data.HashMap.Lazy as HashMap
import qualified Data.HashSet as HashSet
import Data.IntSet (IntSet)
import qualified Data.IntSet as IntSet
import Data.Maybe (mapMaybe)

import Agda.Syntax.Common (HasEta' (YesEta))
import Agda.Syntax.Internal
import Agda.TypeChecking.Free (IgnoreSorts (IgnoreInAnnotations), runFree)
import Agda.TypeChecking.Monad.Base

-- | Whether a type with the given head may unfold to an η-record with a phantom parameter, or to a function into one.
phantomFormers :: Definitions -> QName -> Bool
phantomFormers definitions = \name -> HashMap.lookupDefault False name answers
  where
    answers = HashMap.mapWithKey (\name _ -> search HashSet.empty [name]) definitions
    facts = HashMap.map (\each -> (hasPhantom each, unfoldings each)) definitions
    unfoldings = concatMap resultHeads . mapMaybe clauseBody . defClauses
    search _ [] = False
    search seen (name : rest) = case HashMap.lookup name facts of
      Just (found, next) | not (name `HashSet.member` seen) -> found || search (HashSet.insert name seen) (next ++ rest)
      _ -> search seen rest

-- | The constant at the head of a type's final result, if there is one.
resultHeads :: Term -> [QName]
resultHeads whole = case whole of
  Pi _ codomain -> resultHeads (unEl (unAbs codomain))
  Lam _ body -> resultHeads (unAbs body)
  Def name _ -> [name]
  _ -> []

-- | A parameter is determined if a field's type mentions it, or the type of a determined parameter does.
-- A record without fields is never contracted.
hasPhantom :: Definition -> Bool
hasPhantom each = case theDef each of
  record@Record {recPars = count, recTel = telescope, recFields = _ : _}
    | not (defCopy each), theEtaEquality (recEtaEquality' record) == YesEta ->
        let binders = zip [0 ..] (map (snd . unDom) (telToList telescope))
            visit (position, domain) used
              | position >= count || position `IntSet.member` used =
                  IntSet.map (\index -> position - 1 - index) (variables domain) <> used
              | otherwise = used
         in not (all (`IntSet.member` foldr visit IntSet.empty binders) [0 .. count - 1])
  _ -> False

variables :: Type -> IntSet
variables = runFree IntSet.singleton IgnoreInAnnotations . unEl
