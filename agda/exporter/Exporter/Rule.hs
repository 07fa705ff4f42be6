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
import Exporter.Names (bindingOffset)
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
    declared =
      Map.fromList [(rewName each, each) | each <- concat (HashMap.elems (iSignature interface ^. sigRewriteRules))]
    pragmas = rewritePragmas interface
    scope = emptyScope program unit
    rule each = Rule (rewHead each) (C.Label name (Just line) C.Generated Nothing) offset (equation scope each)
      where
        lemma = rewName each
        home = unitName (entryUnit (entry program lemma))
        isOwn = home == unitName unit
        name = C.labelName (label program lemma) <> if isOwn then "{rule}" else "{rule@" <> unitName unit <> "}"
        declaredAt = fromMaybe 0 (bindingOffset (qnameName lemma))
        afterLemma = if isOwn then namingOffset (naming program lemma) else 0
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
equation outer rule = C.Rule (typeExpr outer (telePi_ context (El (getSort conclusion) restated))) proof
  where
    program = scopeProgram outer
    lemma = definition program (rewName rule)
    (context, conclusion) = splitType outer (size (rewContext rule)) (defType lemma)
    inner = extendBy context outer
    -- A pragma in a parameterised module also abstracts over the parameters that the lemma does not take.
    -- They follow those that it does take, and nothing uses them.
    shared = length (takeWhile id (zipWith sameBinder (telToList context) (telToList (rewContext rule))))
    sameBinder one other = fmap (fmap unEl) one == fmap (fmap unEl) other
    extra = size (rewContext rule) - size context
    inLemma = applySubst (liftS (size context - shared) (replicate extra __DUMMY_TERM__ ++# idS))
    left = runReduce inner (etaContract . inLemma =<< nlPatToTerm (PDef (rewHead rule) (rewPats rule)))
    restated = fromMaybe (unsupported "a rewrite rule without a relation") (whnf inner restate (unEl conclusion))
    restate (Def relation spine)
      | isRelation (definition program relation)
      , Apply right : Apply old : parameters <- reverse spine =
          Just (Def relation (reverse parameters ++ [Apply (left <$ old), Apply (inLemma (rewRHS rule) <$ right)]))
    restate _ = Nothing
    isRelation relation =
      null (defClauses relation) || Just (defName relation) == Map.lookup "REWRITE" (programBuiltins program)
    proof
      | isNothing (originalField program (defName lemma)) = C.Def (defName lemma) []
      | otherwise =
          let arguments = drop (droppedArguments lemma) (teleArgs context)
           in term outer (defType lemma) (teleLam context (Def (defName lemma) (map Apply arguments)))
