-- | Just enough typing to recover what Agda leaves out of terms. Nothing is checked, and every type is lazy:
-- it is worked out only if a function that has lost its leading arguments asks for it.
module Exporter.Scope
  ( Scope, scopeProgram, emptyScope, extend, extendBy, renumber, variableIndex, variableType
  , runReduce, whnf, etaRecord, domainAndCodomain, splitType, applyType, eliminate, constructorType
  , Exposed (..), expose, repairContraction
  ) where

import Control.Applicative ((<|>))
import Control.Monad (guard, msum)
import Data.List (elemIndex, foldl')
import Data.Maybe (fromMaybe, listToMaybe)

import Agda.Syntax.Common
import Agda.Syntax.Internal
import Agda.TypeChecking.CompiledClause.Match (matchCompiledE)
import Agda.TypeChecking.Conversion.Pure (pureEqualType)
import Agda.TypeChecking.EtaContract (etaContract)
import Agda.TypeChecking.Monad.Base
import Agda.TypeChecking.Monad.Context (addContext)
import Agda.TypeChecking.Reduce (instantiate, reduce)
import Agda.TypeChecking.Substitute

import Exporter.Certificate (unsupported)
import Exporter.Compat (projectionOf)
import Exporter.Phantom (resultHeads)
import Exporter.Program

data Scope = Scope
  { scopeProgram :: Program
  , withRules :: ReduceEnv
  , withoutRules :: ReduceEnv
  , types :: [Type]
  , innerVariables :: !Int
  -- ^ These have the same index in the certificate.
  , outerIndex :: Int -> Int
  -- ^ The certificate's indices for the rest.
  , repairsLeft :: !Int
  -- ^ A recursive record could be η-expanded for ever.
  }

emptyScope :: Program -> Unit -> Scope
emptyScope program unit = Scope program (unitWithRules unit) (unitWithoutRules unit) [] 0 id 16

extend :: Type -> Scope -> Scope
extend domain scope =
  scope
    { -- Only the matching of rewrite rules looks at Agda's context.
      withRules = unReduceM (addContext ("x", defaultDom domain) askR) (withRules scope)
    , types = domain : types scope
    , innerVariables = innerVariables scope + 1
    }

extendBy :: Telescope -> Scope -> Scope
extendBy telescope scope = foldl' (flip (extend . snd . unDom)) scope (telToList telescope)

-- | Says which index each variable has in the certificate.
renumber :: (Int -> Int) -> Scope -> Scope
renumber index scope = scope {innerVariables = 0, outerIndex = index}

variableIndex :: Scope -> Int -> Int
variableIndex scope index
  | index < inner = index
  | otherwise = outerIndex scope (index - inner) + inner
  where
    inner = innerVariables scope

variableType :: Scope -> Int -> Type
variableType scope index = maybe illTyped (raise (index + 1)) (listToMaybe (drop index (types scope)))

illTyped :: a
illTyped = unsupported "a term whose type the exporter cannot work out"

runReduce :: Scope -> ReduceM a -> a
runReduce scope action = unReduceM action (withoutRules scope)

-- | Looks for a shape in a term as it stands, then after unfolding, then after rewriting too.
whnf :: Scope -> (Term -> Maybe a) -> Term -> Maybe a
whnf scope shape term =
  msum (map (shape . stripDontCare) [term, unfolded, unReduceM (reduce unfolded) (withRules scope)])
  where
    unfolded = runReduce scope (reduce term)

asFunctionType :: Scope -> Type -> Maybe (Dom Type, Abs Type)
asFunctionType scope = whnf scope shape . unEl
  where
    shape (Pi domain codomain) = Just (domain, codomain)
    shape _ = Nothing

domainAndCodomain :: Scope -> Type -> (Dom Type, Abs Type)
domainAndCodomain scope = fromMaybe illTyped . asFunctionType scope

-- | Takes up to so many binders off a type.
splitType :: Scope -> Int -> Type -> (Telescope, Type)
splitType scope count whole
  | count > 0
  , Just (domain, codomain) <- asFunctionType scope whole
  , (telescope, target) <- splitType (extend (unDom domain) scope) (count - 1) (absBody codomain) =
      (ExtendTel domain (Abs (absName codomain) telescope), target)
  | otherwise = (EmptyTel, whole)

applyType :: Scope -> Type -> Term -> Type
applyType scope = lazyAbsApp . snd . domainAndCodomain scope

-- | The constructor and the fields of a type, if it is a record with η.
etaRecord :: Scope -> Type -> Maybe (ConHead, [Dom QName])
etaRecord scope = whnf scope shape . unEl
  where
    shape (Def name _)
      | Defn {defCopy = False, theDef = record@Record {}} <- definition (scopeProgram scope) name
      , theEtaEquality (recEtaEquality' record) == YesEta =
          Just (recConHead record, recFields record)
    shape _ = Nothing

-- | The type of a member of a datatype or record, at the parameters of the given instance of that type.
memberType :: Scope -> QName -> Int -> Type -> Type
memberType scope member count instance_ = foldl' (applyType scope) (defType (definition program member)) parameters
  where
    program = scopeProgram scope
    parameters
      | count == 0 = []
      | otherwise = take count (fromMaybe illTyped (whnf scope (argumentsOf (owner program member)) (unEl instance_)))

argumentsOf :: QName -> Term -> Maybe [Term]
argumentsOf wanted (Def name spine) | name == wanted = map unArg <$> allApplyElims spine
argumentsOf _ _ = Nothing

-- | The type of an original constructor without its parameters, given the type of its result.
constructorType :: Scope -> QName -> Type -> Type
constructorType scope name = case theDef (definition (scopeProgram scope) name) of
  Constructor {conPars = count} -> memberType scope name count
  _ -> illTyped

-- | A term and its type, after one more argument or projection.
eliminate :: Scope -> (Term, Type) -> Elim -> (Term, Type)
eliminate scope ~(self, selfType) elimination = (self `applyE` [elimination], result)
  where
    program = scopeProgram scope
    result = case elimination of
      Apply argument -> applyType scope selfType (unArg argument)
      Proj _ name ->
        let field = fromMaybe illTyped (originalField program name)
         in applyType scope (memberType scope field (droppedArguments (definition program field)) selfType) self
      IApply {} -> unsupported "cubical"

-- | A term whose head the format can express.
data Exposed
  = -- | A constant, the leading arguments that Agda dropped, and the rest of its spine.
    Call QName [Term] Elims
  | Plain Term

-- | Turns a projection into a member of a spine, and finds the dropped arguments of a projection-like function
-- in the type of its principal argument. Where there is no such type, the call is unfolded.
expose :: Scope -> Term -> Exposed
expose scope term = case term of
  DontCare inner -> expose scope inner
  MetaV {} -> case runReduce scope (instantiate term) of
    MetaV {} -> unsupported "an unsolved metavariable"
    solution -> expose scope solution
  Def name spine -> case (projectionOf (theDef called), spine) of
    (Nothing, _) -> Call name [] spine
    -- Where the user names an irrelevant projection, it keeps its parameters, which are never visible.
    (Just _, Apply first : rest)
      | isIrrelevant called && droppedArguments called > 0
      , sameHiding first (fst (domainAndCodomain scope (defType called))) ->
          withoutParameters (droppedArguments called - 1) rest
    (Just projection, Apply principal : rest)
      | Just field <- originalField program name ->
          expose scope (stripDontCare (unArg principal) `applyE` (Proj ProjSystem field : rest))
      | droppedArguments called == 0 -> Call name [] spine
      | projOrig projection == name
      , Just dropped <- recover scope called =<< infer scope (unArg principal) ->
          Call name dropped spine
      | otherwise -> expose scope (unfold scope called spine)
    (Just projection, _) ->
      let info = maybe defaultArgInfo getArgInfo (listToMaybe (reverse (getProjLams (projLams projection))))
       in Plain (Lam info (Abs "x" (Def name [Apply (Arg info (var 0))])))
    where
      called = definition program name
      withoutParameters count rest
        | length rest >= count = expose scope (Def name (drop count rest))
        | otherwise = Plain (iterate (Lam defaultArgInfo . NoAbs "_") (Def name []) !! (count - length rest))
  _ -> Plain term
  where
    program = scopeProgram scope

infer :: Scope -> Term -> Maybe Type
infer scope term = case expose scope term of
  Call name dropped spine ->
    Just (along (Def name []) (foldl' (applyType scope) (defType (definition (scopeProgram scope) name)) dropped) spine)
  Plain (Var index spine) -> Just (along (var index) (variableType scope index) spine)
  Plain _ -> Nothing
  where
    along self selfType = snd . foldl' (eliminate scope) (self, selfType)

-- | Matches the declared type of the principal argument, which has each dropped argument as a variable,
-- against its actual type.
recover :: Scope -> Definition -> Type -> Maybe [Term]
recover scope called actual = whnf inner match (unEl (unDom (fst (domainAndCodomain inner rest))))
  where
    count = droppedArguments called
    (telescope, rest) = splitType scope count (defType called)
    inner = extendBy telescope scope
    match formal@(Def name _) = do
      variables <- map (deBruijnView . runReduce inner . etaContract) <$> argumentsOf name formal
      arguments <- whnf scope (argumentsOf name) (unEl actual)
      guard (length arguments == length variables)
      traverse (\index -> (arguments !!) <$> elemIndex (Just index) variables) [count - 1, count - 2 .. 0]
    match _ = Nothing

unfold :: Scope -> Definition -> Elims -> Term
unfold scope called spine
  | Function {funCompiled = Just clauses} <- theDef called
  , YesReduction _ result <- unReduceM (matchCompiledE clauses (map notReduced spine)) (withRules scope) =
      result
  | otherwise = unsupported "a projection-like function whose leading arguments cannot be recovered"

-- | Undoes an η-contraction that has changed a term's type (see "Exporter.Phantom").
repairContraction :: Scope -> Type -> Term -> Maybe (Scope, Term)
repairContraction scope expected term = do
  declared <- case stripDontCare term of
    Var index spine -> resultOf spine (listToMaybe (drop index (types scope)))
    Def name spine -> resultOf spine (Just (defType (definition program name)))
    _ -> Nothing
  guard (any (mayHavePhantom program) (resultHeads (unEl declared)) && repairsLeft scope > 0)
  actual <- infer scope term
  guard (unEl actual /= unEl expected)
  expanded <- (asLambda <$> asFunctionType scope expected) <|> (asRecord <$> etaRecord scope expected)
  Right False <- Just (unReduceM (runBlocked (pureEqualType actual expected)) (withRules scope))
  pure (scope {repairsLeft = repairsLeft scope - 1}, expanded)
  where
    program = scopeProgram scope
    resultOf spine ofHead = listToMaybe [defType (definition program field) | Proj _ field <- reverse spine] <|> ofHead
    asLambda (domain, codomain) =
      Lam (getArgInfo domain) (Abs (absName codomain) (raise 1 term `apply` [var 0 <$ argFromDom domain]))
    asRecord (constructor, fields) =
      Con constructor ConOSystem
        [Apply (term `applyE` [Proj ProjSystem (unDom field)] <$ argFromDom field) | field <- fields]
