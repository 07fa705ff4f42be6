-- | Chooses what to export, orders it, and writes the folder.
module Exporter.Export (Settings (..), export) where

import Control.Exception (Handler (..), catches, evaluate)
import Control.Monad (foldM, forM_, when)
import Data.ByteString.Builder (Builder, hPutBuilder)
import Data.Foldable (foldl')
import Data.Graph (flattenSCC, stronglyConnComp)
import Data.HashMap.Strict (HashMap)
import qualified Data.HashMap.Strict as HashMap
import qualified Data.HashSet as HashSet
import qualified Data.IntMap as IntMap
import qualified Data.IntSet as IntSet
import Data.List (sort, sortOn)
import qualified Data.Map as Map
import Data.Maybe (isJust, mapMaybe)
import qualified Data.Set as Set
import qualified Data.Text as Text
import System.FilePath ((</>))
import System.IO (IOMode (WriteMode), hPutStrLn, stderr, withBinaryFile)

import Agda.Syntax.Abstract.Name (QName)
import Agda.TypeChecking.Monad.Base (defName)
import Agda.Utils.Impossible (Impossible)

import Exporter.Certificate
import Exporter.Declaration
import Exporter.Json
import Exporter.Program
import Exporter.Rule

data Settings = Settings {outputFolder :: FilePath, exportsAll :: Bool, showsProgress :: Bool}

-- | A translated declaration.
data Item = Item
  { itemDeclaration :: Declaration QName
  , itemNeeds :: [QName]
  -- ^ The declarations that it mentions.
  }

-- | All that is exported so far. A rule is known by its module and its place among that module's rules.
data Selection = Selection {definitions :: !(HashMap QName Item), rules :: !(Map.Map (Text.Text, Int) (Int, Item))}

export :: Settings -> Program -> IO ()
export settings program = do
  selection <- foldM selectUnit (Selection HashMap.empty Map.empty) (zip [1 :: Int ..] covered) >>= selectRules program
  let contents = [(unit, blocks program selection unit) | unit <- programUnits program]
      written = [each | each@(unit, found) <- contents, not (unitIsLibrary unit && null found)]
      files = fileNames (map (unitName . fst) written)
      imports = nearestImports program (Map.keysSet files)
      listing unit =
        Listing (unitName unit) (files Map.! unitName unit) (unitIsLibrary unit) (imports Map.! unitName unit)
  forM_ written $ \(unit, found) ->
    write (files Map.! unitName unit) (moduleJson (labelName . label program) (unitName unit) found)
  write "manifest.json" (manifestJson (unitName (programRoot program)) (map (listing . fst) written))
  where
    covered = filter isCovered (programUnits program)
    isCovered unit =
      unitName unit `Set.member` unitVisible (programRoot program) && (exportsAll settings || not (unitIsLibrary unit))
    selectUnit selection (number, unit) = do
      when (showsProgress settings) . hPutStrLn stderr $
        "exporting " ++ show number ++ "/" ++ show (length covered) ++ " " ++ Text.unpack (unitName unit)
      let declarations = filter (isDeclaration program unit) (unitDefinitions unit)
      withDefinitions <- foldM (select program) selection (map defName declarations)
      foldM (selectRule program) withDefinitions (numberedRules program unit)
    write :: FilePath -> Builder -> IO ()
    write file bytes = withBinaryFile (outputFolder settings </> file) WriteMode (`hPutBuilder` bytes)

-- | Adds a declaration and all that it needs.
select :: Program -> Selection -> QName -> IO Selection
select program selection name
  | name `HashMap.member` definitions selection = pure selection
  | otherwise = do
      let declares = map (label program) (members (definition program name))
      item <- translate program (label program name) declares (content program name)
      foldM (select program) selection {definitions = HashMap.insert name item (definitions selection)} (itemNeeds item)

numberedRules :: Program -> Unit -> [((Text.Text, Int), Rule)]
numberedRules program unit = [((unitName unit, number), rule) | (number, rule) <- zip [0 ..] (rulesOf program unit)]

selectRule :: Program -> Selection -> ((Text.Text, Int), Rule) -> IO Selection
selectRule program selection (key, rule) = do
  item <- translate program (ruleLabel rule) [] (ruleContent rule)
  foldM (select program) selection {rules = Map.insert key (ruleOffset rule, item) (rules selection)} (itemNeeds item)

-- | Adds the libraries' rules for exported constants. Their proofs may bring in further constants.
selectRules :: Program -> Selection -> IO Selection
selectRules program = go
  where
    candidates = concatMap (numberedRules program) (programUnits program)
    go selection = case filter (isWanted selection) candidates of
      [] -> pure selection
      wanted -> foldM (selectRule program) selection wanted >>= go
    isWanted selection (key, rule) =
      key `Map.notMember` rules selection
        && isJust (lookupEntry program (ruleHead rule))
        && owner program (ruleHead rule) `HashMap.member` definitions selection

-- | Runs a translation to its end. One that fails becomes an @unsupported@ declaration.
translate :: Program -> Label -> [Label] -> Content QName -> IO Item
translate program name memberLabels translation =
  complete `catches` [Handler (\(Unsupported feature) -> decline feature), Handler internalError]
  where
    complete = do
      mentioned <- evaluate (foldl' (flip HashSet.insert) HashSet.empty translation)
      needs <- evaluate (HashSet.map (owner program) mentioned)
      pure (Item (Declaration name translation) (HashSet.toList needs))
    decline feature = pure (Item (Declaration name (Declined (Text.pack feature) memberLabels)) [])
    internalError :: Impossible -> IO Item
    internalError _ = decline "a term on which Agda's own operations fail"

-- | The mutual blocks of a module: the cycles of mentions, in source order except that each follows what it needs.
blocks :: Program -> Selection -> Unit -> [[Declaration QName]]
blocks program selection unit =
  map (map (itemDeclaration . (items IntMap.!)) . signaturesFirst . (components IntMap.!)) order
  where
    offsetOf = definitionOffsets program unit
    own =
      [ (offsetOf name, (Just name, item))
      | name <- map defName (unitDefinitions unit)
      , Just item <- [HashMap.lookup name (definitions selection)]
      ]
    ownRules =
      [(offset, (Nothing, item)) | ((home, _), (offset, item)) <- Map.toList (rules selection), home == unitName unit]
    -- Items are numbered in source order.
    sorted = zip [0 ..] (map snd (sortOn fst (own ++ ownRules)))
    items = IntMap.fromList [(number, item) | (number, (_, item)) <- sorted]
    numbers = HashMap.fromList [(name, number) | (number, (Just name, _)) <- sorted]
    local = sort . mapMaybe (`HashMap.lookup` numbers)
    needs = IntMap.map (local . itemNeeds) items
    -- A block is known by its last item.
    components = IntMap.fromList [(maximum found, sort found) | found <- map flattenSCC (stronglyConnComp graph)]
    graph = [(each, each, next) | (each, next) <- IntMap.toList needs]
    componentOf = IntMap.fromList [(each, key) | (key, found) <- IntMap.toList components, each <- found]
    order = postorder neededBlocks (IntMap.keys components)
    neededBlocks = sort . map (componentOf IntMap.!) . concatMap (needs IntMap.!) . (components IntMap.!)
    signaturesFirst [only] = [only]
    signaturesFirst block = postorder (filter (`IntSet.member` IntSet.fromList block) . signatureNeeds) block
    signatureNeeds number = local (map (owner program) (signatureMentions (itemDeclaration (items IntMap.! number))))

-- | The given nodes in order, except that each comes after those that it reaches.
postorder :: (Int -> [Int]) -> [Int] -> [Int]
postorder next = reverse . snd . foldl' visit (IntSet.empty, [])
  where
    visit (seen, done) node
      | node `IntSet.member` seen = (seen, done)
      | otherwise = (node :) <$> foldl' visit (IntSet.insert node seen, done) (next node)

-- | For each module, the written modules that it imports directly or through modules that are not written.
nearestImports :: Program -> Set.Set Text.Text -> Map.Map Text.Text [Text.Text]
nearestImports program written = Map.map Set.toList nearest
  where
    nearest = Map.fromList [(unitName unit, Set.unions (map through (unitImports unit))) | unit <- programUnits program]
    through name = if name `Set.member` written then Set.singleton name else nearest Map.! name
