{-# LANGUAGE CPP #-}

-- | Everything that differs between the supported versions of Agda.
module Exporter.Compat
  ( parseOptions, moduleName, importedModules, sourceFiles, importModule, siteModule
  , builtinNames, primitiveName, projectionOf, enableRewriting, isCubical
  , SortView (..), sortView, omega
  , topLevelName, importedTopLevelNames
  , interfaceVersion, importsField, scopeField, signatureField, displayFormsField
  , mapEntries, newMemo, seedMemo, decodeNode
  ) where

import Control.Monad (void)
import Control.Monad.State.Strict (evalStateT)
import qualified Data.Array as Array
import Data.Int (Int32)
import qualified Data.Map as Map
import Data.Maybe (isJust)
import Data.Text (Text)
import qualified Data.Text as Text
import Data.Word (Word64)

import Agda.Compiler.Backend (parseBackendOptions)
import Agda.Interaction.Highlighting.Precise (DefinitionSite (defSiteModule))
import Agda.Interaction.Imports (scopeCheckImport)
import Agda.Interaction.Options
import Agda.Syntax.Internal
import Agda.TypeChecking.Monad
import Agda.TypeChecking.Serialise.Base
import Agda.Utils.FileName (filePath)

#if MIN_VERSION_Agda(2,6,4)
import Data.Array.IO (newArray)

import Agda.Syntax.Common.Pretty (prettyShow)
import Agda.Syntax.TopLevelModuleName (TopLevelModuleName)
import Agda.Utils.WithDefault (WithDefault' (Value))
#else
import Control.Monad.Except (runExceptT)
import qualified Data.HashTable.IO as HashTable
import Data.Typeable (typeRep)

import Agda.Interaction.Options.Warnings (WarningName, warningName2String)
import Agda.Syntax.Concrete.Name (TopLevelModuleName)
import Agda.Utils.Pretty (prettyShow)
#endif

-- | The sorts that the format has, and the reason why another is not among them.
data SortView = SetSort Level | PropSort Level | OmegaSort Integer | OtherSort String | Unevaluated

moduleName :: Interface -> Text
moduleName = Text.pack . prettyShow . iModuleName

importedModules :: Interface -> [Text]
importedModules = map (Text.pack . prettyShow . fst) . iImportedModules

-- | The source file of every module that Agda has visited.
sourceFiles :: TCM (Map.Map Text FilePath)
sourceFiles = Map.map filePath . Map.mapKeys (Text.pack . prettyShow) <$> useTC stModuleToSource

siteModule :: DefinitionSite -> Text
siteModule = Text.pack . prettyShow . defSiteModule

isCubical :: Interface -> Bool
isCubical = isJust . optCubical . iOptionsUsed

-- | The definitions that a module's BUILTIN pragmas bind, under the pragmas' keywords.
builtinNames :: Interface -> [(String, QName)]
builtinNames interface =
  [(builtinKeyword key, name) | (key, Builtin bound) <- Map.toList (iBuiltin interface), name <- headName bound]
  where
    headName (Def name _) = [name]
    headName (Con constructor _ _) = [conName constructor]
    headName _ = []

primitiveName :: Defn -> Maybe String
primitiveName Primitive {primName = name} = Just (builtinKeyword name)
primitiveName _ = Nothing

parseOptions :: [String] -> IO (Either String CommandLineOptions)
importModule :: Interface -> TCM ()
topLevelName :: Interface -> TopLevelModuleName
importedTopLevelNames :: Interface -> [TopLevelModuleName]
projectionOf :: Defn -> Maybe Projection
enableRewriting :: PragmaOptions -> PragmaOptions
sortView :: Sort -> SortView
omega :: Integer -> Sort

-- The layout of interface files, from Agda.TypeChecking.Serialise. Files of any other version are left to Agda.
interfaceVersion :: Word64
importsField, scopeField, signatureField, displayFormsField :: Int
mapEntries :: (Int32 -> [Int32]) -> Int32 -> [(Int32, Int32)]
newMemo :: Array.Array Int32 [Int32] -> IO Memo
seedMemo :: St -> Int32 -> IO ()
decodeNode :: EmbPrj a => St -> Int32 -> IO a

#if MIN_VERSION_Agda(2,6,4)

builtinKeyword :: IsBuiltin a => a -> String
builtinKeyword = getBuiltinId

parseOptions arguments = pure (snd <$> fst (runOptM (parseBackendOptions [] arguments defaultOptions)))

importModule interface = void (scopeCheckImport (iTopLevelModuleName interface) (iModuleName interface))

topLevelName = iTopLevelModuleName

importedTopLevelNames = map fst . iImportedModules

projectionOf Function {funProjection = Right projection} = Just projection
projectionOf _ = Nothing

enableRewriting options = options {_optRewriting = Value True}

sortView universe = case universe of
  Univ UType level -> SetSort level
  Univ UProp level -> PropSort level
  Inf UType height -> OmegaSort height
  LevelUniv -> SetSort (ClosedLevel 0)
  Inf UProp _ -> OtherSort "Propω"
  Univ USSet _ -> OtherSort "two-level type theory"
  Inf USSet _ -> OtherSort "two-level type theory"
  IntervalUniv -> OtherSort "cubical"
  SizeUniv -> OtherSort "sized types"
  LockUniv -> OtherSort "guarded recursion"
  _ -> Unevaluated

omega = Inf UType

interfaceVersion = 202401021

(importsField, scopeField, signatureField, displayFormsField) = (3, 7, 8, 10)

mapEntries node = pairs . node
  where
    pairs (key : found : rest) = (key, found) : pairs rest
    pairs _ = []

newMemo nodes = newArray (Array.bounds nodes) MEEmpty

seedMemo _ _ = pure ()

decodeNode state index = evalStateT (value index) state

#else

builtinKeyword :: String -> String
builtinKeyword = id

parseOptions arguments = fmap snd <$> runOptM (parseBackendOptions [] arguments defaultOptions)

importModule = void . scopeCheckImport . iModuleName

topLevelName = toTopLevelModuleName . iModuleName

importedTopLevelNames = map (toTopLevelModuleName . fst) . iImportedModules

projectionOf Function {funProjection = projection} = projection
projectionOf _ = Nothing

enableRewriting options = options {optRewriting = True}

sortView universe = case universe of
  Type level -> SetSort level
  Prop level -> PropSort level
  Inf IsFibrant height -> OmegaSort height
  SSet _ -> OtherSort "two-level type theory"
  Inf IsStrict _ -> OtherSort "two-level type theory"
  SizeUniv -> OtherSort "sized types"
  LockUniv -> OtherSort "guarded recursion"
  _ -> Unevaluated

omega = Inf IsFibrant

interfaceVersion = 202202110

(importsField, scopeField, signatureField, displayFormsField) = (3, 6, 7, 8)

mapEntries node index = [(key, found) | [key, found] <- map node (node index)]

newMemo _ = HashTable.new

-- Every interface lists the enabled warnings by name, and Agda's parser for them is slower than all else in loading.
seedMemo state root = HashTable.insert (nodeMemo state) (list, typeRep [warnings]) (U warnings)
  where
    field position index = nodeE state Array.! index !! position
    list = field 0 (field 42 (field 16 root))
    warnings = map ((warningsByName Map.!) . (stringE state Array.!)) (nodeE state Array.! list)

warningsByName :: Map.Map String WarningName
warningsByName = Map.fromList [(warningName2String each, each) | each <- [minBound ..]]

decodeNode state index =
  either (const (fail "an interface file is malformed")) pure =<< evalStateT (runExceptT (value index)) state

#endif
