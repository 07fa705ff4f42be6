{-# LANGUAGE OverloadedStrings #-}

-- | Agda's terms in the certificate's syntax.
module Exporter.Term (Expr, term, typeExpr, literal, binder, fieldBinders, isTermFormer, literalKinds) where

import qualified Data.Map as Map
import Data.Maybe (fromMaybe, isJust)
import Data.Text (Text)
import qualified Data.Text as Text
import GHC.Float (castDoubleToWord64)

import Agda.Syntax.Common
import Agda.Syntax.Internal
import Agda.Syntax.Literal (Literal (..))
import Agda.TypeChecking.Monad.Base
import Agda.TypeChecking.Reduce (reduce)
import Agda.TypeChecking.Substitute

import Exporter.Certificate (unsupported)
import qualified Exporter.Certificate as C
import Exporter.Compat
import Exporter.Program
import Exporter.Scope

type Expr = C.Expr QName

-- | Translates a term of the given type, which is seldom looked at.
term :: Scope -> Type -> Term -> Expr
term scope expected whole = case repairContraction scope expected whole of
  Just (inner, repaired) -> asStored inner expected repaired
  Nothing -> asStored scope expected whole

asStored :: Scope -> Type -> Term -> Expr
asStored scope expected whole = case expose scope whole of
  Call name dropped rest
    | Just (count, build) <- termFormer scope name ->
        saturated (replicate count (defaultArg "ℓ")) (Def name) rest (build (map (untyped scope . argument) rest))
    | PrimitiveSort {} <- theDef called -> untyped scope (runReduce scope (reduce (Def name rest)))
    | otherwise -> C.Def name (leading (defType called) dropped)
    where
      called = definition program name
      leading remaining [] = spine scope (Def name [], remaining) rest
      leading remaining (next : more) =
        checkArgument scope remaining next : leading (applyType scope remaining next) more
  Plain (Var index rest) -> C.Var (variableIndex scope index) (spine scope (var index, variableType scope index) rest)
  Plain (Con constructor info fields) ->
    let name = originalConstructor program (conName constructor)
        typed = (Con constructor info [], constructorType scope name expected)
        complete = C.Con name (spine scope typed fields)
     in case compare (length fields) (constructorArity program name) of
          GT -> unsupported "a projection from a constructor"
          _ -> saturated (fieldBinders program name) (Con constructor info) fields complete
  Plain (Lam info body) ->
    let (domain, codomain) = domainAndCodomain scope expected
     in C.Lam (binder info (absName body)) (term (extend (unDom domain) scope) (absBody codomain) (absBody body))
  Plain (Pi domain codomain) -> functionType scope domain codomain
  Plain (Sort universe) -> sortExpr scope universe
  Plain (Level level) -> levelExpr scope level
  Plain (Lit value) -> literal program value
  Plain _ -> unsupported "a placeholder that Agda left in a term"
  where
    program = scopeProgram scope
    argument = maybe (unsupported "cubical") unArg . isApplyElim
    -- η-expands a head that lacks some of its arguments.
    saturated binders rebuild given complete = case drop (length given) binders of
      [] -> complete
      missing ->
        let count = length missing
            variables = [Apply (var index <$ each) | (index, each) <- zip [count - 1, count - 2 ..] missing]
            abstracted each = Lam (getArgInfo each) . Abs (if unArg each == "_" then "x" else unArg each)
         in term scope expected (foldr abstracted (rebuild (raise count given ++ variables)) missing)

-- | Types and levels are never lambdas or constructors, so they need no type.
untyped :: Scope -> Term -> Expr
untyped scope = asStored scope (unsupported "a function or constructor where a type or level belongs")

typeExpr :: Scope -> Type -> Expr
typeExpr scope = untyped scope . unEl

checkArgument :: Scope -> Type -> Term -> Expr
checkArgument scope function = term scope (unDom (fst (domainAndCodomain scope function)))

spine :: Scope -> (Term, Type) -> Elims -> [Expr]
spine _ _ [] = []
spine scope typed (next : rest) = member : spine scope (eliminate scope typed next) rest
  where
    member = case next of
      Apply argument -> checkArgument scope (snd typed) (unArg argument)
      Proj _ name ->
        maybe (unsupported "a projection that is not a field") C.Proj (originalField (scopeProgram scope) name)
      IApply {} -> unsupported "cubical"

functionType :: Scope -> Dom Type -> Abs Type -> Expr
functionType scope domain codomain
  | getLock (getArgInfo domain) /= IsNotLock = unsupported "guarded recursion"
  | otherwise = case codomain of
      NoAbs _ target -> C.Arrow bound source (typeExpr scope target)
      Abs _ target -> C.functionType bound source (typeExpr (extend (unDom domain) scope) target)
  where
    bound = (binder (getArgInfo domain) (absName codomain)) {C.binderIrrelevant = isIrrelevant domain}
    source = typeExpr scope (unDom domain)

binder :: ArgInfo -> String -> C.Binder
binder info name = C.Binder (if null name then "_" else Text.pack name) visibility False
  where
    visibility = case getHiding info of
      NotHidden -> C.Explicit
      Hidden -> C.Implicit
      Instance _ -> C.Instance

-- | The name and hiding of each field of a constructor.
fieldBinders :: Program -> QName -> [Arg String]
fieldBinders program name =
  take (constructorArity program name) (drop parameters (written (defType declared)) ++ repeat (defaultArg "_"))
  where
    declared = definition program name
    parameters = case theDef declared of
      Constructor {conPars = count} -> count
      _ -> 0
    written (El _ (Pi domain codomain)) = Arg (getArgInfo domain) (absName codomain) : written (unAbs codomain)
    written _ = []

sortExpr :: Scope -> Sort -> Expr
sortExpr scope universe = written universe (evaluated (runReduce scope (reduce universe)))
  where
    written candidate fallback = case sortView candidate of
      SetSort level -> C.Set (levelExpr scope level)
      PropSort level -> C.Prop (levelExpr scope level)
      OmegaSort height -> C.Omega height
      OtherSort feature -> unsupported feature
      Unevaluated -> fallback
    evaluated (DefS name rest) = untyped scope (Def name rest)
    evaluated other = written other (unsupported "a sort that Agda has not determined")

levelExpr :: Scope -> Level -> Expr
levelExpr scope (Max constant atoms) =
  maximumLevel scope constant [(offset, untyped scope atom) | Plus offset atom <- atoms]

-- | The canonical form of a level: flat, with each atom once and in a fixed order, and no redundant constant.
maximumLevel :: Scope -> Integer -> [(Integer, Expr)] -> Expr
maximumLevel scope constant parts = case (kept, atoms) of
  (0, [(0, atom)]) -> atom
  _ -> C.Level kept atoms
  where
    highest = maximum (constant : [offset + inner | (offset, C.Level inner _) <- parts])
    kept = if any ((>= highest) . fst) atoms then 0 else highest
    atoms =
      Map.elems (Map.fromListWith higher [(order atom, (offset, atom)) | (offset, atom) <- concatMap flatten parts])
    flatten (offset, C.Level _ inner) = [(offset + more, atom) | (more, atom) <- inner]
    flatten part = [part]
    higher one other = if fst one > fst other then one else other
    order (C.Var index rest) = C.Var (negate index) (map spelled rest)
    order atom = spelled atom
    spelled = fmap (C.labelName . label (scopeProgram scope))

-- | The constants that the format writes as terms of its own, with their arities.
termFormer :: Scope -> QName -> Maybe (Int, [Expr] -> Expr)
termFormer scope name = case keywordOf (scopeProgram scope) name of
  Just "LEVEL" -> Just (0, const C.LevelType)
  Just "LEVELZERO" -> Just (0, const (C.Level 0 []))
  Just "LEVELSUC" -> Just (1, maximumLevel scope 0 . zip [1])
  Just "LEVELMAX" -> Just (2, maximumLevel scope 0 . zip [0, 0])
  _ -> Nothing

isTermFormer :: Scope -> Definition -> Bool
isTermFormer scope declared = case theDef declared of
  PrimitiveSort {} -> True
  _ -> isJust (termFormer scope (defName declared))

-- | The format's kind of literal for each builtin postulate that holds some.
literalKinds :: [(String, Text)]
literalKinds =
  [ ("WORD64", "word")
  , ("FLOAT", "float")
  , ("STRING", "string")
  , ("CHAR", "char")
  , ("QNAME", "name")
  , ("AGDAMETA", "meta")
  ]

literal :: Program -> Literal -> Expr
literal program value = case value of
  LitNat number -> of_ "NATURAL" (decimal number)
  LitWord64 number -> of_ "WORD64" (decimal number)
  LitFloat number -> of_ "FLOAT" (decimal (if isNaN number then onlyNaN else castDoubleToWord64 number))
  LitString text -> of_ "STRING" text
  LitChar character -> of_ "CHAR" (decimal (fromEnum character))
  LitQName name -> of_ "QNAME" (C.labelName (label program name))
  LitMeta _ meta -> of_ "AGDAMETA" (decimal (metaId meta))
  where
    onlyNaN = 0x7FF8000000000000
    of_ keyword = C.Literal (fromMaybe "nat" (lookup keyword literalKinds)) (builtin program keyword)
    decimal :: Show a => a -> Text
    decimal = Text.pack . show
