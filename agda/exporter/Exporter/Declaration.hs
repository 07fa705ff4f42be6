{-# LANGUAGE OverloadedStrings #-}

-- | Agda's definitions as the certificate's declarations.
module Exporter.Declaration (isDeclaration, content) where

import Control.Applicative ((<|>))
import Data.Maybe (isJust, isNothing)
import Data.Text (Text)
import qualified Data.Text as Text

import Agda.Interaction.Options (optCumulativity)
import Agda.Syntax.Common
import Agda.Syntax.Internal
import Agda.TypeChecking.Monad.Base
import Agda.TypeChecking.Substitute (TelV (..), sort, telView', telePi_)

import Exporter.Cases (compile)
import Exporter.Certificate (unsupported)
import qualified Exporter.Certificate as C
import Exporter.Compat
import Exporter.Names (isUnwritten)
import Exporter.Program
import Exporter.Scope
import Exporter.Term

-- | Whether a definition is exported for its own sake. Constructors and fields come with their types, Agda's own
-- helpers come with what uses them, and a @variable@ leaves no trace in the types that generalise over it.
isDeclaration :: Program -> Unit -> Definition -> Bool
isDeclaration program unit declared = case theDef declared of
  Constructor {} -> False
  GeneralizableVar {} -> False
  _ | isUnwritten declared -> False
  _ -> isNothing (originalField program (defName declared)) && not (isTermFormer (emptyScope program unit) declared)

-- | Raises 'C.Unsupported' when the result is evaluated, if the format cannot express the definition.
content :: Program -> QName -> C.Content QName
content program name
  | Just feature <- declinedFeature program unit declared = unsupported feature
  | otherwise = case theDef declared of
      Axiom {} -> postulate
      DataOrRecSig {} -> postulate
      Function {} -> function Nothing (compile scope declared)
      _ | defCopy declared, not (null (defClauses declared)) -> function Nothing (compile scope declared)
      Datatype {dataPars = count, dataCons = constructors} ->
        C.Data signature count (map (constructor count) constructors)
      Record {recPars = count, recConHead = made, recFields = fields} ->
        let stated = if isUnwritten declared then enlarged scope count declared (conName made) else defType declared
            fieldLabels = map (label program . unDom) fields
         in C.Record (typeExpr scope stated) count (constructor count (conName made)) fieldLabels
      other -> maybe (unsupported "a generalised variable") primitive (primitiveName other)
  where
    Entry unit declared = entry program name
    scope = emptyScope program unit
    signature = typeExpr scope (defType declared)
    function = C.Function signature (isIrrelevantFunction program declared)
    postulate = C.Postulate signature (isIrrelevant declared) ((`lookup` literalKinds) =<< keywordOf program name)
    constructor count member =
      let (parameters, target) = splitType scope count (defType (definition program member))
       in (label program member, typeExpr (extendBy parameters scope) target)
    primitive operation
      | not (null (defClauses declared)) = function (lookup operation arithmetic) (compile scope declared)
      | operation == "primForce" = strictness (C.Var 0 [C.Var 1 []])
      | operation == "primForceLemma" = strictness (C.Con (builtin program "REFL") [])
      | otherwise = C.Primitive signature (Text.pack operation)
    -- Evaluation order has no meaning in the logic, so forcing is application.
    strictness =
      function Nothing . C.Intro (bound C.Implicit ["a", "b", "A", "B"] ++ bound C.Explicit ["x", "f"]) . C.Body
    bound visibility = map (\text -> C.Binder text visibility False)

-- | Agda checks a @with@ function as irrelevant when the clause that it continues is, but does not record that.
isIrrelevantFunction :: Program -> Definition -> Bool
isIrrelevantFunction program declared = case theDef declared of
  Function {funWith = Just name} | not (defCopy declared), Just (Entry _ parent) <- lookupEntry program name ->
    isIrrelevant declared || isIrrelevantFunction program parent || any definesIrrelevantField (defClauses parent)
  _ -> isIrrelevant declared
  where
    definesIrrelevantField each =
      or [isIrrelevant (definition program field) | ProjP _ field <- map namedArg (namedClausePats each)]
        && or [called == defName declared | Just (Def called _) <- [stripDontCare <$> clauseBody each]]

-- | A pattern lambda or a module application in a signature with generalised variables takes those variables as one
-- record, which Agda puts in @Set@ whatever its fields are. It is only ever the type of an argument, so it can move
-- to a @Setω@ that holds every field.
enlarged :: Scope -> Int -> Definition -> QName -> Type
enlarged scope count record constructor = telePi_ parameters (sort (omega height))
  where
    parameters = fst (splitType scope count (defType record))
    TelV fields _ = telView' (defType (definition (scopeProgram scope) constructor))
    height = maximum (0 : [found | OmegaSort found <- map (sortView . getSort . snd . unDom) (telToList fields)])

arithmetic :: [(String, Text)]
arithmetic =
  [ ("primNatPlus", "add")
  , ("primNatMinus", "subtract")
  , ("primNatTimes", "multiply")
  , ("primNatDivSucAux", "div-helper")
  , ("primNatModSucAux", "mod-helper")
  , ("primNatEquality", "equal")
  , ("primNatLess", "less")
  ]

-- | The feature outside the kernel's logic that a definition introduces.
declinedFeature :: Program -> Unit -> Definition -> Maybe String
declinedFeature program unit declared
  | optCumulativity (iOptionsUsed (unitInterface unit)) = Just "cumulativity"
  | otherwise = (builtinFeature =<< keywordOf program (defName declared)) <|> ownFeature (theDef declared)
  where
    ownFeature kind = case kind of
      _ | defCopy declared -> Nothing
      Record {recInduction = Just CoInductive} -> Just "coinduction"
      Datatype {dataPathCons = _ : _} -> Just "cubical"
      Primitive {primClauses = []}
        | primitiveName kind == Just "primLockUniv" -> Just "guarded recursion"
        | isCubical (unitInterface unit) -> Just "cubical"
      Function {funClauses = clauses} | isUnwritten declared, any isTransportHelper clauses -> Just "cubical"
      _ | isJust (originalField program (defName declared)) -> Just "coinduction"
      _ -> Nothing
    -- For transport, Agda derives a partial projection for each field of a constructor.
    isTransportHelper each =
      or
        [ defName declared `elem` projections
        | ConP constructor _ _ <- map namedArg (namedClausePats each)
        , Constructor {conProj = Just projections} <- [theDef (definition program (conName constructor))]
        ]

builtinFeature :: String -> Maybe String
builtinFeature keyword = lookup keyword [(each, feature) | (feature, keywords) <- features, each <- words keywords]
  where
    features =
      [ ("sized types", "SIZEUNIV SIZE SIZELT SIZESUC SIZEINF SIZEMAX")
      , ("coinduction", "INFINITY SHARP FLAT")
      , ("cubical", "CUBEINTERVALUNIV INTERVAL ISONE ITISONE ISONE1 ISONE2 ISONEEMPTY")
      , ("cubical", "PARTIAL PARTIALP PATHP SUB SUBIN ID CONID REFLID")
      ]
