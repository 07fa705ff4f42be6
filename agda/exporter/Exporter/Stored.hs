{-# LANGUAGE BangPatterns #-}
{-# LANGUAGE TypeFamilies #-}

-- | Reads interface files lazily. Agda decodes all of each one, which takes many times longer than the export itself,
-- and a development needs a small part of its libraries. Agda still judges whether an interface is up to date,
-- and reads for itself any that this module cannot.
module Exporter.Stored (preload) where

import qualified Codec.Compression.GZip as GZip
import Control.Exception (SomeException, evaluate, try)
import Control.Monad (foldM, guard, unless, void, when)
import Control.Monad.IO.Class (liftIO)
import Control.Monad.ST (ST, runST)
import Control.Monad.Trans.Maybe (MaybeT (..))
import Data.Array (Array, listArray, (!))
import Data.Array.ST (STArray, newArray_, writeArray)
import Data.Array.Unsafe (unsafeFreeze)
import qualified Data.Binary as Binary
import Data.Binary.Get (runGet)
import Data.Bits (shiftL, (.|.))
import qualified Data.ByteString as Bytes
import qualified Data.ByteString.Lazy as Lazy
import qualified Data.HashMap.Lazy as HashMap
import Data.Int (Int32)
import Data.List (isPrefixOf)
import qualified Data.Map.Lazy as Map
import qualified Data.Set as Set
import GHC.Compact (compactWithSharing, getCompact)
import System.IO.Unsafe (unsafeInterleaveIO, unsafePerformIO)

import Agda.Interaction.FindFile (SourceFile (..), findFile', findInterfaceFile', intFilePath)
import Agda.Interaction.Imports (parseSource, srcModuleName)
import Agda.Interaction.Options (optIgnoreAllInterfaces, optIgnoreInterfaces)
import Agda.Interaction.Options.Lenses (isPrimitiveModule)
import Agda.Syntax.Abstract.Name (mnameToList)
import Agda.Syntax.Position (setRange)
import Agda.Syntax.Scope.Base (ScopeInfo (..), emptyScopeInfo, publicModules)
import Agda.TypeChecking.Monad
import Agda.TypeChecking.Serialise.Base (EmbPrj, St (St, nodeE))
import Agda.TypeChecking.Serialise.Instances ()
import Agda.TypeChecking.Serialise.Instances.Common (SerialisedRange (underlyingRange))
import Agda.Utils.FileName (AbsolutePath, filePath)

import Exporter.Compat

-- | Puts the interfaces of a file and of all that it imports into Agda's cache.
-- The flag says whether every definition will be exported.
preload :: Bool -> AbsolutePath -> TCM ()
preload needsAll file = do
  options <- commandLineOptions
  unless (optIgnoreInterfaces options || optIgnoreAllInterfaces options) $ do
    source <- localTCState (parseSource (SourceFile file))
    void (visit Set.empty (srcModuleName source))
  where
    visit seen name
      | name `Set.member` seen = pure seen
      | otherwise = do
          imports <- runMaybeT $ do
            source <- MaybeT (either (const Nothing) Just <$> findFile' name)
            stored <- MaybeT (findInterfaceFile' source)
            interface <- MaybeT (readLazily needsAll (filePath (intFilePath stored)))
            guard (topLevelName interface == name)
            bundled <- isPrimitiveModule (filePath (srcFilePath source))
            MaybeT (Just <$> storeDecodedModule (ModuleInfo interface [] bundled ModuleTypeChecked))
            pure (importedTopLevelNames interface)
          foldM visit (Set.insert name seen) (concat imports)

-- | A file holds two hashes, a version and then, compressed, the root's index and the tables.
readLazily :: Bool -> FilePath -> TCM (Maybe Interface)
readLazily needsAll path = do
  files <- useTC stModuleToSource
  folders <- getIncludeDirs
  liftIO . fmap (either unreadable Just) . try $ do
    (header, compressed) <- Bytes.splitAt 24 <$> Bytes.readFile path
    when (Binary.decode (Lazy.fromStrict (Bytes.drop 16 header)) /= interfaceVersion) (fail "another version")
    let open = openTables files folders
    interface <- open compressed
    _ <- evaluate (foldr seq (topLevelName interface) (importedTopLevelNames interface))
    if needsAll then settle interface =<< unsafeInterleaveIO (open compressed) else pure interface
  where
    unreadable :: SomeException -> Maybe a
    unreadable _ = Nothing

{-# NOINLINE openTables #-}
openTables :: ModuleToSource -> [AbsolutePath] -> Bytes.ByteString -> IO Interface
openTables files folders compressed = do
  bytes <- evaluate (Lazy.toStrict (GZip.decompress (Lazy.fromStrict compressed)))
  let (nodes, end) = nodeTable bytes
      (strings, longTexts, texts, integers, doubles) = runGet Binary.get (Lazy.fromStrict (Bytes.drop end bytes))
  memo <- newMemo nodes
  let state =
        St nodes (table strings) (table longTexts) (table texts) (table integers) (table doubles) memo files folders
  seedMemo state (word bytes 0)
  pure (interfaceAt state (word bytes 0))
  where
    table rows = listArray (0, fromIntegral (length rows) - 1) rows

-- | The tables take more memory than all that they decode to. So when every definition is needed, this decodes what
-- an export uses at once and lets the tables go. The rest comes from a spare copy, which is opened only on demand.
settle :: Interface -> Interface -> IO Interface
settle interface spare = do
  kept <-
    fmap getCompact . compactWithSharing $
      interface
        { iHighlighting = mempty
        , iScope = Map.empty
        , iInsideScope = inside {_scopeModules = Map.filterWithKey (const . isOwn) (_scopeModules inside)}
        , iSignature = (iSignature interface) {_sigSections = Map.empty}
        , iDisplayForms = [] <$ iDisplayForms interface
        }
  pure
    kept
      { iHighlighting = iHighlighting spare
      , iScope = iScope spare
      , iSignature = (iSignature kept) {_sigSections = _sigSections (iSignature spare)}
      , iDisplayForms = HashMap.mapWithKey (\name _ -> iDisplayForms spare HashMap.! name) (iDisplayForms kept)
      }
  where
    inside = iInsideScope interface
    isOwn name = mnameToList (_scopeCurrent inside) `isPrefixOf` mnameToList name

-- | The big-endian number at an offset.
word :: Bytes.ByteString -> Int -> Int32
word bytes offset = byte 0 `shiftL` 24 .|. byte 1 `shiftL` 16 .|. byte 2 `shiftL` 8 .|. byte 3
  where
    byte index = fromIntegral (Bytes.index bytes (offset + index))

-- | The table of nodes, and where it ends. It is a list of lists of numbers, and each list begins with a 64-bit length.
nodeTable :: Bytes.ByteString -> (Array Int32 [Int32], Int)
nodeTable bytes = runST $ do
  nodes <- newArray_ (0, count - 1)
  end <- fillFrom nodes 0 12
  frozen <- unsafeFreeze nodes
  pure (frozen, end)
  where
    count = word bytes 8
    lengthAt offset = fromIntegral (word bytes (offset + 4))
    nodeAt offset = [word bytes (offset + 8 + 4 * index) | index <- [0 .. lengthAt offset - 1]]
    {-# NOINLINE nodeAt #-}
    fillFrom :: STArray s Int32 [Int32] -> Int32 -> Int -> ST s Int
    fillFrom nodes !index !offset
      | index == count = pure offset
      | otherwise =
          writeArray nodes index (nodeAt offset) >> fillFrom nodes (index + 1) (offset + 8 + 4 * lengthAt offset)

-- | Agda's own decoder, run when the value is needed. Its only effect is on its memo table.
decoded :: EmbPrj a => St -> Int32 -> a
decoded state = unsafePerformIO . decodeNode state

-- | Constructors that can be applied to the fields of a node, each decoded only when it is needed.
class Fill constructor where
  type Filled constructor
  fill :: St -> constructor -> [Int32] -> Filled constructor

instance (EmbPrj field, Fill rest) => Fill (field -> rest) where
  type Filled (field -> rest) = Filled rest
  fill state constructor (field : fields) = fill state (constructor (decoded state field)) fields
  fill _ _ [] = error "an interface file has a node with too few fields"

instance Fill Interface where
  type Filled Interface = Interface
  fill _ = const

instance Fill Signature where
  type Filled Signature = Signature
  fill _ = const

instance Fill Definition where
  type Filled Definition = Definition
  fill _ = const

interfaceAt :: St -> Int32 -> Interface
interfaceAt state root =
  whole
    { iImportedModules =
        [(setRange (underlyingRange at) name, hash) | (at, name, hash) <- decoded state (fields !! importsField)]
    , iScope = publicModules inside
    , iInsideScope = inside
    , iSignature = (fill state Sig signature) {_sigDefinitions = definitions}
    , iDisplayForms = HashMap.fromList (entries (decoded state) (fields !! displayFormsField))
    }
  where
    (currentModuleField, modulesField, definitionsField) = (0, 1, 1)
    node = (nodeE state !)
    fields = node root
    whole = fill state Interface fields
    scope = node (fields !! scopeField)
    inside =
      emptyScopeInfo
        { _scopeCurrent = decoded state (scope !! currentModuleField)
        , _scopeModules = Map.fromList (entries (decoded state) (scope !! modulesField))
        }
    definitions = HashMap.fromList (entries (fill state Defn . node) (signature !! definitionsField))
    signature = node (fields !! signatureField)
    entries :: EmbPrj key => (Int32 -> a) -> Int32 -> [(key, a)]
    entries valueAt index = [(decoded state key, valueAt found) | (key, found) <- mapEntries node index]
