-- | Runs Agda, and gathers the interfaces of a file and of all that it imports.
module Exporter.Load (load) where

import Control.Monad (foldM, unless, void)
import Control.Monad.Except (throwError)
import Data.Foldable (foldl')
import qualified Data.HashMap.Strict as HashMap
import Data.List (sort, sortOn)
import Data.Map (Map)
import qualified Data.Map as Map
import qualified Data.Set as Set
import Data.Text (Text)
import qualified Data.Text as Text
import Data.Tuple (swap)
import System.FilePath (takeDirectory)

import Agda.Interaction.Imports (CheckResult, crInterface, crWarnings)
import Agda.Interaction.Options (optIgnoreInterfaces)
import Agda.Syntax.Abstract.Name (QName, nameId, qnameName)
import Agda.Syntax.Internal.Names (namesIn)
import Agda.TypeChecking.Monad
import Agda.TypeChecking.Reduce (instantiateFull)
import Agda.Utils.FileName (AbsolutePath, mkAbsolute)
import Agda.Utils.Lens (set, (^.))

import Exporter.Compat
import Exporter.Names (nameDefinitions)
import Exporter.Phantom (phantomFormers)
import Exporter.Program
import Exporter.Stored (preload)

-- | Takes whether every definition will be exported, the file,
-- and Agda's own actions for applying the command line and for checking a file.
load :: Bool -> AbsolutePath -> TCM () -> (AbsolutePath -> TCM CheckResult) -> TCM Program
load needsAll file setup check = do
  setup
  preload needsAll file
  result <- check file
  primitives <- map miInterface . filter miPrimitive . Map.elems <$> getVisitedModules
  -- Agda turns holes into postulates only in a module that is imported.
  unless (null (crWarnings result)) $ do
    resetState
    setup
    mapM_ importModule (primitives ++ [crInterface result])
  stored <- map miInterface . Map.elems <$> getVisitedModules
  files <- sourceFiles
  modifyTCLens stPragmaOptions enableRewriting
  setTCLens stSignature emptySignature
  reduction <- ignoreAbstractMode (runReduceM askR)
  interfaces <- mapM (withPrivateLemmas setup check files (HashMap.unions (map definitionsOf stored))) stored
  let byName = Map.fromList [(moduleName interface, interface) | interface <- interfaces]
  pure (assemble reduction files byName (map moduleName primitives) (moduleName (crInterface result)))

-- | An interface keeps a rewrite rule, but not its lemma if that is private and otherwise unused.
-- Such a module is checked again, and the lemma is taken from Agda's state with all that it needs.
withPrivateLemmas ::
  TCM () -> (AbsolutePath -> TCM CheckResult) -> Map Text FilePath -> Definitions -> Interface -> TCM Interface
withPrivateLemmas setup check files known interface
  | null missing = pure interface
  | otherwise = do
      resetState
      setup
      options <- commandLineOptions
      setCommandLineOptions options {optIgnoreInterfaces = True}
      dropDecodedModule (topLevelName interface)
      void (check (mkAbsolute (files Map.! moduleName interface))) `catchError_` unlessReadOnly
      everything <- useTC (stSignature . sigDefinitions)
      definitions <- foldM (revive everything) (definitionsOf interface) missing
      pure interface {iSignature = set sigDefinitions definitions (iSignature interface)}
  where
    rules = concat (HashMap.elems (iSignature interface ^. sigRewriteRules))
    missing = filter (not . (`HashMap.member` known)) (map rewName rules)
    -- Agda ends by writing the same interface again, which a library may not allow.
    unlessReadOnly :: TCErr -> TCM ()
    unlessReadOnly IOException {} = pure ()
    unlessReadOnly problem = throwError problem
    revive everything kept name = case HashMap.lookup name everything of
      Just found | not (name `HashMap.member` kept) -> do
        complete <- instantiateFull found
        foldM (revive everything) (HashMap.insert name complete kept) (namesIn complete :: Set.Set QName)
      _ -> pure kept

assemble :: ReduceEnv -> Map Text FilePath -> Map Text Interface -> [Text] -> Text -> Program
assemble reduction files interfaces primitives root =
  Program
    { programRoot = units Map.! root
    , programUnits = map (units Map.!) order
    , programEntries = HashMap.unions [Entry each <$> definitionsOf (unitInterface each) | each <- Map.elems units]
    , programBuiltins = Map.fromList builtins
    , programKeywords = HashMap.fromList (map swap builtins)
    , mayHavePhantom = phantomFormers (signature ^. sigDefinitions)
    }
  where
    order = importOrder (unitImports . (units Map.!)) (primitives ++ [root])
    builtins = concatMap builtinNames (Map.elems interfaces)
    signature = set sigDefinitions (HashMap.unions (map definitionsOf (Map.elems interfaces))) emptySignature
    withRules rules = reduction {redSt = set stImports (set sigRewriteRules rules signature) (redSt reduction)}
    rulesOf name = iSignature (interfaces Map.! name) ^. sigRewriteRules
    withOwnRules = filter (not . null . rulesOf) order
    sourceTree name = (!! length (Text.split (== '.') name)) . iterate takeDirectory <$> Map.lookup name files
    units = Map.mapWithKey unit interfaces
    namings = nameDefinitions (Map.map (\each -> (unitInterface each, unitDefinitions each)) units)
    unit name interface =
      Unit
        { unitName = name
        , unitInterface = interface
        , unitImports = imports
        , unitVisible = visible
        , unitIsLibrary = sourceTree name /= sourceTree root
        , unitDefinitions = map snd (sortOn (nameId . qnameName . fst) (HashMap.toList (definitionsOf interface)))
        , unitNaming = namings Map.! name
        , unitWithRules = withRules (foldr (HashMap.unionWith (++) . rulesOf) HashMap.empty tried)
        , unitWithoutRules = withRules HashMap.empty
        }
      where
        imports = sort (importedModules interface)
        visible = Set.insert name (Set.unions (map (unitVisible . (units Map.!)) imports))
        tried = reverse (filter (`Set.member` visible) withOwnRules)

definitionsOf :: Interface -> Definitions
definitionsOf interface = iSignature interface ^. sigDefinitions

-- | The modules that some roots reach, each after its imports.
importOrder :: (Text -> [Text]) -> [Text] -> [Text]
importOrder imports = reverse . snd . foldl' visit (Set.empty, [])
  where
    visit (seen, done) name
      | name `Set.member` seen = (seen, done)
      | otherwise = (name :) <$> foldl' visit (Set.insert name seen, done) (imports name)
