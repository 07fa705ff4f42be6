-- | Compiles clauses to a case tree with no catch-alls. Splits follow Agda's coverage checker, which knows
-- an order that is well typed and the constructors that are impossible. The first clause decides the rest.
module Exporter.Cases (compile) where

import Data.IntMap (IntMap)
import qualified Data.IntMap as IntMap
import Data.List (find, foldl', nub)
import Data.Maybe (fromMaybe, isJust, listToMaybe, mapMaybe)

import Agda.Syntax.Common
import Agda.Syntax.Internal
import Agda.Syntax.Literal (Literal (LitNat))
import Agda.TypeChecking.Coverage.SplitTree
import Agda.TypeChecking.Monad.Base
import Agda.TypeChecking.Substitute
import Agda.Utils.Size (size)

import Exporter.Certificate (unsupported)
import qualified Exporter.Certificate as C
import Exporter.Program
import Exporter.Scope
import Exporter.Term

type Cases = C.Cases QName

-- | A variable of the tree, counted from the outside.
type Place = Int

-- | A clause that may still apply.
data Row = Row
  { clause :: Clause
  , tests :: [(Place, DeBruijnPattern)]
  -- ^ The constructor and literal patterns that remain to be matched, from left to right.
  , pending :: [NamedArg DeBruijnPattern]
  -- ^ The patterns for arguments and projections that the tree has not reached.
  , places :: IntMap Place
  -- ^ Where each variable of the clause is bound.
  , absurdVariable :: Maybe Int
  , surplus :: [Either QName Place]
  -- ^ The projections and arguments that the tree takes beyond the clause's patterns, last first.
  }

data Node = Node
  { scope :: Scope
  , depth :: Int
  , slots :: [Maybe Place]
  -- ^ The variables as Agda's tree counts them: a split replaces one by its fields. A skipped split leaves gaps.
  , guide :: Maybe SplitTree
  , rows :: [Row]
  }

compile :: Scope -> Definition -> Cases
compile outer declared = start (0 :: Int) (defType declared) (Node outer 0 [] splits (map row clauses))
  where
    dropped = droppedArguments declared
    clauses = map (restore outer dropped) (filter (isReachable . namedClausePats) (filter isUsed (defClauses declared)))
    isUsed each = clauseUnreachable each /= Just True || null (clauseBody each)
    row each = Row each [] (namedClausePats each) IntMap.empty Nothing []
    splits = case theDef declared of
      Function {funSplitTree = found} -> found
      _ -> Nothing
    -- The arguments that the type shows and every clause names are bound at once.
    start count (El _ (Pi domain codomain)) node
      | count < dropped = bindAs shown (\below -> next below {slots = []}) node
      | not (null (rows node)), all (any isArgument . take 1 . pending) (rows node) = bindAs shown next node
      where
        shown = Arg (getArgInfo domain) (absName codomain)
        next = start (count + 1) (unAbs codomain)
    start _ _ node = tree node

-- | Agda adds clauses for cubical transport, which nothing outside cubical can reach.
isReachable :: [NamedArg DeBruijnPattern] -> Bool
isReachable = all (reachable . namedArg)
  where
    reachable DefP {} = False
    reachable (ConP _ _ fields) = isReachable fields
    reachable _ = True

-- | Gives a clause of a projection-like function its leading patterns back. They are the first variables
-- of its telescope, except in a module's copy, whose telescope may stop short of them.
restore :: Scope -> Int -> Clause -> Clause
restore _ 0 each = each
restore outer dropped each =
  each
    { clauseTel = telescope
    , namedClausePats =
        zipWith variable [size telescope - 1, size telescope - 2 ..] leading ++ raise missing (namedClausePats each)
    , clauseBody = raise missing (clauseBody each)
    , clauseType = Just (defaultArg target)
    }
  where
    missing = max 0 (dropped - size (clauseTel each))
    (more, target) = splitType (extendBy (clauseTel each) outer) missing (targetOf each)
    telescope = abstract (clauseTel each) more
    leading = take dropped (telToList telescope)
    variable index domain = Arg (getArgInfo domain) (namedDBVarP index (fst (unDom domain)))

targetOf :: Clause -> Type
targetOf = maybe (unsupported "a clause without a type") unArg . clauseType

isArgument :: NamedArg DeBruijnPattern -> Bool
isArgument written = case namedArg written of
  ProjP {} -> False
  _ -> True

isVariable :: DeBruijnPattern -> Bool
isVariable VarP {} = True
isVariable DotP {} = True
isVariable _ = False

tree :: Node -> Cases
tree node = case (rows node, guide node) of
  (first : _, _)
    | null (tests first), all (isVariable . namedArg) (pending first) ->
        if null (pending first) then leaf node first else bind node {rows = [first]}
  (_, Just (SplitAt position _ branches)) -> follow node (unArg position) branches
  ([], _) -> C.Absurd
  (first : _, _) -> firstClause node {guide = Nothing} first

-- | Takes the step that Agda's coverage checker took.
follow :: Node -> Int -> [(SplitTag, SplitTree)] -> Cases
follow node position branches
  | length (slots node) < position = bind node
  | (field, _) : _ <- fields = cosplit node field (`lookup` fields)
  | otherwise = case splitAt position (slots node) of
      (_, []) -> bind node
      (before, slot : after) -> case (slot, constructors) of
        -- Agda records what unification has found out about a variable, even if no clause asks.
        (_, [(only, next)])
          | not (any (any ((== slot) . Just . fst) . tests) (rows node)), not (null (rows node)) ->
              let gaps = replicate (constructorArity program only) Nothing
               in tree node {slots = before ++ gaps ++ after, guide = Just next}
        (Just place, _)
          | any (isNatural . fst) branches -> unguided
          | any (isLiteral . fst) branches -> compareOn node place (`lookup` branches)
          | otherwise ->
              split node place [(name, Just next) | name <- siblings, Just next <- [lookup name constructors]]
        _ -> unguided
  where
    program = scopeProgram (scope node)
    unguided = tree node {guide = Nothing}
    fields = [(field, next) | (SplitCon name, next) <- branches, Just field <- [originalField program name]]
    constructors = [(originalConstructor program name, next) | (SplitCon name, next) <- branches, isConstructor name]
    siblings = concatMap (constructorsBeside program . fst) (take 1 constructors)
    isConstructor name = case theDef (definition program name) of
      Constructor {} -> True
      _ -> False
    isLiteral (SplitLit _) = True
    isLiteral _ = False
    isNatural (SplitLit (LitNat _)) = True
    isNatural _ = False

-- | Takes the step that the first clause needs. A lazy pattern is forced by the others, so it comes after them.
firstClause :: Node -> Row -> Cases
firstClause node first = case (having isStrict ++ having isInformative, pending first) of
  ((place, written) : _, _) -> case constructorPattern program written of
    Just (name, _) -> split node place [(each, Nothing) | each <- constructorsBeside program name, isCovered place each]
    Nothing -> compareOn node place (const Nothing)
  (_, later) | not (any (isInformative . namedArg) later), (place, written) : _ <- tests first ->
    split node {rows = [first]} place [(name, Nothing) | Just (name, _) <- [constructorPattern program written]]
  (_, next : _)
    | ProjP _ name <- namedArg next, Just field <- originalField program name -> cosplit node field (const Nothing)
  _ -> bind node
  where
    program = scopeProgram (scope node)
    having property = filter (property . snd) (tests first)
    isCovered place name = any (all ((== name) . fst) . testedAt place) (rows node)
    testedAt place row = constructorPattern program =<< lookup place (tests row)
    isStrict (ConP _ info _) = not (conPLazy info)
    isStrict written = not (isVariable written)
    isInformative (ConP _ info inner) = not (conPLazy info) || any (isInformative . namedArg) inner
    isInformative written = not (isVariable written)

-- | The original constructor of a pattern and the patterns for its fields. A number counts as one.
constructorPattern :: Program -> DeBruijnPattern -> Maybe (QName, [NamedArg DeBruijnPattern])
constructorPattern program written = case written of
  ConP constructor _ fields -> Just (originalConstructor program (conName constructor), fields)
  LitP _ (LitNat 0) -> Just (builtin program "ZERO", [])
  LitP info (LitNat number) -> Just (builtin program "SUC", [defaultNamedArg (LitP info (LitNat (number - 1)))])
  _ -> Nothing

-- | Puts patterns at their places. Their tests go between two runs of the row's other tests.
placePatterns :: [(Place, DeBruijnPattern)] -> [(Place, DeBruijnPattern)] -> [(Place, DeBruijnPattern)] -> Row -> Row
placePatterns before placed after row =
  foldl' record row {tests = before ++ filter (not . isVariable . snd) placed ++ after} placed
  where
    record each (place, VarP info variable) =
      each
        { places = IntMap.insert (dbPatVarIndex variable) place (places each)
        , absurdVariable = if patOrigin info == PatOAbsurd then Just (dbPatVarIndex variable) else absurdVariable each
        }
    record _ (_, IApplyP {}) = unsupported "cubical"
    record each _ = each

-- | A binder that is named as in the first of the patterns that names it.
binderFor :: Arg String -> [NamedArg DeBruijnPattern] -> C.Binder
binderFor fallback patterns = binder (maybe (getArgInfo fallback) getArgInfo (listToMaybe patterns)) name
  where
    name = fromMaybe "x" (find (`notElem` ["_", "()", ""]) candidates)
    candidates = [dbPatVarName each | VarP _ each <- map namedArg patterns] ++ [unArg fallback]

-- | Binds the next argument.
bind :: Node -> Cases
bind = bindAs (defaultArg "_") tree

bindAs :: Arg String -> (Node -> Cases) -> Node -> Cases
bindAs fallback continue node =
  C.intro
    (binderFor fallback (concatMap (take 1 . pending) (rows node)))
    (continue node {depth = place + 1, slots = slots node ++ [Just place], rows = mapMaybe advance (rows node)})
  where
    place = depth node
    advance row = case pending row of
      [] -> Just row {surplus = Right place : surplus row}
      next : rest
        | isArgument next -> Just (placePatterns (tests row) [(place, namedArg next)] [] row {pending = rest})
        | otherwise -> Nothing

indexOf :: Node -> Place -> Int
indexOf node place = depth node - 1 - place

replaceSlot :: Place -> [Place] -> Node -> [Maybe Place]
replaceSlot place fields = concatMap (\slot -> if slot == Just place then map Just fields else [slot]) . slots

split :: Node -> Place -> [(QName, Maybe SplitTree)] -> Cases
split node place = C.Split (indexOf node place) . map branch
  where
    program = scopeProgram (scope node)
    branch (name, next) = C.Branch name binders (tree below)
      where
        fields = take (constructorArity program name) [depth node ..]
        matching = mapMaybe select (rows node)
        below =
          node
            { depth = depth node + length fields
            , slots = replaceSlot place fields node
            , guide = next
            , rows = map snd matching
            }
        binders =
          [ binderFor each (concatMap (take 1 . drop index . fst) matching)
          | (index, each) <- zip [0 ..] (fieldBinders program name)
          ]
        select row = case break ((== place) . fst) (tests row) of
          (_, []) -> Just ([], row)
          (before, (_, written) : after) -> case constructorPattern program written of
            Just (found, inner)
              | found == name -> Just (inner, placePatterns before (zip fields (map namedArg inner)) after row)
            _ -> Nothing

compareOn :: Node -> Place -> (SplitTag -> Maybe SplitTree) -> Cases
compareOn node place guideFor = C.Compare (indexOf node place) (map branch values) fallback
  where
    tested row = lookup place (tests row)
    values = nub [value | Just (LitP _ value) <- map tested (rows node)]
    branch value =
      C.LiteralBranch (literal (scopeProgram (scope node)) value) $
        tree
          node
            { slots = replaceSlot place [] node
            , guide = guideFor (SplitLit value)
            , rows = mapMaybe (select value) (rows node)
            }
    select value row = case tested row of
      Just (LitP _ found) | found /= value -> Nothing
      _ -> Just row {tests = filter ((/= place) . fst) (tests row)}
    fallback = case filter (null . tested) (rows node) of
      [] -> Nothing
      remaining -> Just (tree node {guide = guideFor SplitCatchall, rows = remaining})

-- | Defines the result by the fields of the record that has the given one.
cosplit :: Node -> QName -> (QName -> Maybe SplitTree) -> Cases
cosplit node example guideFor = case theDef (definition program (owner program example)) of
  Record {recFields = fields} -> C.Cosplit (mapMaybe (branch . unDom) fields)
  _ -> unsupported "coinduction"
  where
    program = scopeProgram (scope node)
    branch field = case mapMaybe (select field) (rows node) of
      [] -> Nothing
      remaining -> Just (C.Branch field [] (tree node {guide = guideFor field, rows = remaining}))
    select field row = case pending row of
      [] -> Just row {surplus = Left field : surplus row}
      next : rest | ProjP _ name <- namedArg next, originalField program name == Just field -> Just row {pending = rest}
      _ -> Nothing

leaf :: Node -> Row -> Cases
leaf node row = case (clauseBody (clause row), absurdVariable row) of
  (Just body, _) -> C.Body (finish (foldr step (inner, places row, (body, targetOf (clause row))) (surplus row)))
  (Nothing, Just variable) -> refute inner (depth node) (places row IntMap.! variable) (variableType inner variable)
  (Nothing, Nothing) -> C.Absurd
  where
    inner = extendBy (clauseTel (clause row)) (scope node)
    finish (final, bound, (body, target)) = term (renumber (indexOf node . placeIn bound) final) target body
    placeIn bound index = IntMap.findWithDefault (unsupported "a variable that no pattern binds") index bound
    step (Left field) (current, bound, typed) = (current, bound, eliminate current typed (Proj ProjSystem field))
    step (Right place) (current, bound, (body, target)) =
      let (domain, codomain) = domainAndCodomain current target
       in ( extend (unDom domain) current
          , IntMap.insert 0 place (IntMap.mapKeysMonotonic (+ 1) bound)
          , (raise 1 body `apply` [defaultArg (var 0)], absBody codomain)
          )

-- | An absurd pattern. Agda also allows one for a record with an empty field, so records are taken apart.
refute :: Scope -> Int -> Place -> Type -> Cases
refute outer count place empty
  | isJust (etaRecord outer empty) = open outer count [(place, empty)]
  | otherwise = C.Split (count - 1 - place) []
  where
    program = scopeProgram outer
    open _ _ [] = C.Absurd
    open current bound ((next, itsType) : rest) = case conName . fst <$> etaRecord current itsType of
      Nothing -> open current bound rest
      Just name ->
        let width = constructorArity program name
            inner = extendBy (fst (splitType current width (constructorType current name itsType))) current
            fields = [(bound + offset, variableType inner (width - 1 - offset)) | offset <- [0 .. width - 1]]
            binders = [binderFor each [] | each <- fieldBinders program name]
            below = open inner (bound + width) (fields ++ map (fmap (raise width)) rest)
         in C.Split (bound - 1 - next) [C.Branch name binders below]
