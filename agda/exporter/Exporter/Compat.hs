{-# LANGUAGE CPP #-}

-- | Everything that differs between the supported versions of Agda.
module Exporter.Compat
  ( parseOptions, moduleName, importedModules, sourceFiles, importModule, forgetModule, siteModule
  , builtinNames, primitiveName, projectionOf, enableRewriting, isCubical
  , SortView (..), sortView, omega
  ) where

import Control.Monad (void)
import qualified Data.Map as Map
import Data.Maybe (isJust)
import Data.Text (Text)
import qualified Data.Text as Text

import Agda.Compiler.Backend (parseBackendOptions)
import Agda.Interaction.Highlighting.Precise (DefinitionSite (defSiteModule))
import Agda.Interaction.Imports (scopeCheckImport)
import Agda.Interaction.Options
import Agda.Syntax.Internal
import Agda.TypeChecking.Monad
import Agda.Utils.FileName (filePath)

#if MIN_VERSION_Agda(2,6,4)
import Agda.Syntax.Common.Pretty (prettyShow)
import Agda.Utils.WithDefault (WithDefault' (Value))
#else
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
forgetModule :: Interface -> TCM ()
projectionOf :: Defn -> Maybe Projection
enableRewriting :: PragmaOptions -> PragmaOptions
sortView :: Sort -> SortView
omega :: Integer -> Sort

#if MIN_VERSION_Agda(2,6,4)

builtinKeyword :: IsBuiltin a => a -> String
builtinKeyword = getBuiltinId

parseOptions arguments = pure (snd <$> fst (runOptM (parseBackendOptions [] arguments defaultOptions)))

importModule interface = void (scopeCheckImport (iTopLevelModuleName interface) (iModuleName interface))

forgetModule = dropDecodedModule . iTopLevelModuleName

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

#else

builtinKeyword :: String -> String
builtinKeyword = id

parseOptions arguments = fmap snd <$> runOptM (parseBackendOptions [] arguments defaultOptions)

importModule = void . scopeCheckImport . iModuleName

forgetModule = dropDecodedModule . toTopLevelModuleName . iModuleName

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

#endif
