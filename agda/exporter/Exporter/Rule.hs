{-# LANGUAGE OverloadedStrings #-}

-- | Rewrite rules as equations with proofs, and where their pragmas stand.
module Exporter.Rule (Rule (..), rulesOf, definitionOffsets) where

import qualified Data.HashMap.Strict as HashMap
import Data.List (sortOn)
import Data.Map (Map)
import qualified Data.Map as Map
import Data.Maybe (fromMaybe, isNothing)
import Data.Text (Text)
import qualified Data.Text as Text
import qualified Data.Text.Lazy as Lazy

import Agda.Interaction.Highlighting.Precise (Aspect (Comment), Aspects (..), DefinitionSite (..))
import Agda.Interaction.Highlighting.Range (Range (..))
import Agda.Syntax.Common
import Agda.Syntax.Internal
import Agda.TypeChecking.EtaContract (etaContract)
import Agda.TypeChecking.Monad.Base
import Agda.TypeChecking.Rewriting.NonLinPattern (nlPatToTerm)
import Agda.TypeChecking.Substitute
import Agda.TypeChecking.Telescope (teleArgs)
import Agda.Utils.Lens ((^.))
import qualified Agda.Utils.RangeMap as RangeMap
import Agda.Utils.Size (size)

import Exporter.Certificate (unsupported)
import qualified Exporter.Certificate as C
import Exporter.Compat (siteModule)
import Exporter.Names (bindingOffset, spelling)
import Exporter.Program
import Exporter.Scope
import Exporter.Term

data Rule = Rule
  { ruleHead :: QName
  , ruleLabel :: C.Label
  , ruleOffset :: Int
  -- ^ Where its pragma names the lemma, in characters.
  , ruleContent :: C.Content QName
  }

-- | The rules that a module declares, in order.
rulesOf :: Program -> Unit -> [Rule]
rulesOf program unit = sortOn (\each -> (ruleOffset each, C.labelName (ruleLabel each))) (map rule (Map.elems declared))
  where
    interface = unitInterface unit
    declared = Map.fromList [(rewName each, each) | each <- concat (HashMap.elems (iSignature interface ^. sigRewriteRules))]
    pragmas = rewritePragmas interface
    rule each = Rule (rewHead each) (C.Label name (Just line) C.Generated Nothing) offset (equation (emptyScope program unit) each)
      where
        lemma = rewName each
        (home, text) = case HashMap.lookup lemma (programEntries program) of
          Just found -> (unitName (entryUnit found), C.labelName (label program lemma))
          Nothing -> (unitName unit, unitName unit <> "@" <> Text.pack (show declaredAt) <> "@" <> spelling (qnameName lemma))
        isOwn = home == unitName unit
        name = text <> if isOwn then "{rule}" else "{rule@" <> unitName unit <> "}"
        declaredAt = fromMaybe 0 (bindingOffset (qnameName lemma))
        afterLemma = if isOwn && HashMap.member lemma (programEntries program) then namingOffset (naming program lemma) else 0
        offset = Map.findWithDefault afterLemma (home, declaredAt) pragmas
        line = 1 + fromIntegral (Lazy.count "\n" (Lazy.take (fromIntegral offset - 1) (iSource interface)))

-- | An interface keeps no positions of pragmas or clauses, but its highlighting has every token.
tokens :: Interface -> [(Int, Text, Aspects)]
tokens interface = go 1 (Lazy.toStrict (iSource interface)) (RangeMap.toList (iHighlighting interface))
  where
    go _ _ [] = []
    go position source ((Range start end, aspects) : rest) =
      let here = Text.drop (start - position) source
       in (start, Text.take (end - start) here, aspects) : go start here rest

-- | The module and offset at which the name in a token is declared.
referent :: Aspects -> Maybe (Text, Int)
referent = fmap (\site -> (siteModule site, defSitePos site)) . definitionSite

-- | Where a REWRITE pragma first names each lemma.
rewritePragmas :: Interface -> Map (Text, Int) Int
rewritePragmas = Map.fromListWith min . go . filter (\(_, _, aspects) -> aspect aspects /= Just Comment) . tokens
  where
    go ((_, "{-#", _) : (_, "REWRITE", _) : rest) =
      let (inside, after) = break (\(_, text, _) -> text == "#-}") rest
       in [(lemma, offset) | (offset, _, aspects) <- inside, Just lemma <- [referent aspects]] ++ go after
    go (_ : rest) = go rest
    go [] = []

-- | Where each definition takes effect. A function may be declared before a rule and defined after it,
-- so its place is the first use of its name, which is its first clause at the latest.
definitionOffsets :: Program -> Unit -> QName -> Int
definitionOffsets program unit = offsetOf
  where
    interface = unitInterface unit
    firstUses
      | null (iSignature interface ^. sigRewriteRules) = Map.empty
      | otherwise =
          Map.fromListWith min $
            [ (declaredAt, offset)
            | (offset, _, aspects) <- tokens interface
            , Just (home, declaredAt) <- [referent aspects]
            , home == unitName unit && offset > declaredAt + 1
            ]
    offsetOf name =
      let Naming _ anchor offset = naming program name
       in case definition program anchor of
            Defn {defCopy = False, theDef = Function {}} -> Map.findWithDefault offset offset firstUses
            _ -> offset

-- | The rule as Agda applies it, stated with the relation that its lemma proves.
equation :: Scope -> RewriteRule -> C.Content QName
equation outer rule = C.Rule (typeExpr outer statement) proof
  where
    program = scopeProgram outer
    context = rewContext rule
    inner = extendBy context outer
    lemma = case HashMap.lookup (rewName rule) (programEntries program) of
      Just found -> entryDefinition found
      Nothing -> unsupported "a rewrite rule whose private proof Agda has discarded (make the lemma public)"
    -- A pragma in a parameterised module also abstracts over parameters that the lemma does not take.
    own = fst (splitType outer (size context) (defType lemma))
    shared = length (takeWhile id (zipWith sameDomain (telToList own) (telToList context)))
    sameDomain one other = fst (unDom one) == fst (unDom other) && unEl (snd (unDom one)) == unEl (snd (unDom other))
    variables = teleArgs context :: Args
    arguments = take shared variables ++ drop (shared + size context - size own) variables
    conclusion = foldl (applyType inner) (defType lemma) (map unArg arguments)
    left = runReduce inner (etaContract =<< nlPatToTerm (PDef (rewHead rule) (rewPats rule)))
    statement = telePi_ context (El (getSort conclusion) (fromMaybe (unsupported "a rule without a relation") (whnf inner restate (unEl conclusion))))
    restate (Def relation spine)
      | isRelation (definition program relation)
      , Apply right : Apply old : parameters <- reverse spine =
          Just (Def relation (reverse parameters ++ [Apply (left <$ old), Apply (rewRHS rule <$ right)]))
    restate _ = Nothing
    isRelation relation = null (defClauses relation) || Just (defName relation) == Map.lookup "REWRITE" (programBuiltins program)
    proof
      | size own == size context && isNothing (originalField program (defName lemma)) = C.Def (defName lemma) []
      | otherwise = term outer statement (teleLam context (Def (defName lemma) (map Apply (drop (droppedArguments lemma) arguments))))
