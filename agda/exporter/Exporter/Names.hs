{-# LANGUAGE OverloadedStrings #-}

-- | Unique and stable names. No Agda name contains @\@@, so whatever is made up here cannot clash with one.
-- Naming a definition looks into as few others as it can, because each is decoded only on demand.
module Exporter.Names (nameDefinitions, isUnwritten, bindingOffset) where

import Control.Applicative ((<|>))
import Data.Char (isDigit)
import Data.Foldable (find, foldl', toList)
import Data.HashMap.Lazy (HashMap)
import qualified Data.HashMap.Lazy as HashMap
import Data.HashSet (HashSet)
import qualified Data.HashSet as HashSet
import Data.List (isPrefixOf, mapAccumL, partition, sortOn)
import Data.Map (Map)
import qualified Data.Map as Map
import Data.Maybe (fromMaybe, isJust, isNothing, listToMaybe)
import Data.Ord (Down (Down))
import Data.Set (Set)
import qualified Data.Set as Set
import Data.Text (Text)
import qualified Data.Text as Text

import Agda.Syntax.Common (Associativity (..), FixityLevel (..), fixityAssoc, fixityLevel, theFixity)
import Agda.Syntax.Concrete.Name (nameToRawName)
import Agda.Syntax.Internal
import Agda.Syntax.Internal.Names (namesIn)
import Agda.Syntax.Position (posLine, posPos, rStart', rangeFile)
import Agda.Syntax.Scope.Base (ModulesInScope, NamesInScope, ScopeInfo (..), amodName, anameName, exportedNamesInScope)
import Agda.TypeChecking.Monad.Base

import Exporter.Certificate (Fixity (..), Label (..), Visibility (..))
import Exporter.Program (Naming (..), members)

-- | A top-level module, with its definitions in the order in which Agda named them.
data File = File
  { fileName :: Text
  , fileInterface :: Interface
  , public :: HashSet QName
  , locals :: [Definition]
  , globals :: [Definition]
  }

-- | Names the definitions of every module. A module's names are worked out when one is first asked for.
nameDefinitions :: Map Text (Interface, [Definition]) -> Map Text (QName -> Naming)
nameDefinitions modules = Map.intersectionWith (\file -> namings file . fmap (yield (fileName file))) files proposed
  where
    files = Map.mapWithKey toFile modules
    toFile name (interface, definitions) =
      uncurry (File name interface (publicIn interface)) (partition isLocal definitions)
    proposed = Map.map globalNames files
    taken = Map.map (HashSet.fromList . HashMap.elems) proposed
    -- A submodule @B@ of the file @A@ and the file @A.B@ may both define @A.B.f@. The second keeps the name.
    yield name text
      | any (HashSet.member text) rivals = text <> "@" <> name
      | otherwise = text
      where
        prefixes = filter ((> Text.length name) . Text.length) (map fst (Text.breakOnAll "." text))
        rivals = concatMap (toList . (`Map.lookup` taken)) prefixes

-- | The names that importers can use.
publicIn :: Interface -> HashSet QName
publicIn interface = HashSet.fromList (concatMap names (Set.toList (visit Set.empty root)))
  where
    root = _scopeCurrent (iInsideScope interface)
    scopeOf name = toList (Map.lookup name (_scopeModules (iInsideScope interface)))
    names name =
      [anameName each | scope <- scopeOf name, each <- concatMap toList (exportedNamesInScope scope :: NamesInScope)]
    children name =
      [amodName each | scope <- scopeOf name, each <- concatMap toList (exportedNamesInScope scope :: ModulesInScope)]
    visit seen name
      | name `Set.member` seen || not (mnameToList root `isPrefixOf` mnameToList name) = seen
      | otherwise = foldl' visit (Set.insert name seen) (children name)

-- | Qualified names, with anonymous modules left out. Where several agree, the most ordinary one keeps the name.
globalNames :: File -> HashMap QName Text
globalNames file = written <> HashMap.fromList constructors
  where
    others = sortOn rank (filter (isNothing . constructedRecord) (globals file))
    written = HashMap.fromList (numbered [(defName each, qualified (defName each)) | each <- others])
    constructors =
      [ (defName each, HashMap.lookupDefault (qualified record) record written <> ".constructor")
      | each <- globals file
      , Just record <- [constructedRecord each]
      ]
    rank each = (not (defName each `HashSet.member` public file), any isAnonymous (path (defName each)), defCopy each)
    qualified name = dotted [fileName file | null (path name)] (path name) (spelling (qnameName name))

-- | The record of a constructor that the source does not name.
constructedRecord :: Definition -> Maybe QName
constructedRecord each
  | ".constructor" `Text.isSuffixOf` spelling (qnameName (defName each))
  , not (defCopy each)
  , Constructor {conData = record} <- theDef each =
      Just record
  | otherwise = Nothing

namings :: File -> HashMap QName Text -> QName -> Naming
namings file globalName = \name -> fromMaybe (local name) (HashMap.lookup name anchors)
  where
    anchors = HashMap.fromList (snd (mapAccumL anchor 0 (globals file)))
    -- A definition with no position of its own follows the one before it.
    anchor previous each =
      let name = defName each
          offset = fromMaybe previous (offsetOf each)
       in (offset, (name, Naming (labelled each (globalName HashMap.! name) Nothing) name offset))
    (parentOf, childrenOf) = families file (namingOffset . (anchors HashMap.!))
    local name = HashMap.findWithDefault orphans (parentOf name) children HashMap.! name
    children =
      HashMap.fromList [(Just name, family (Just parent) (childrenOf name)) | (name, parent) <- HashMap.toList anchors]
    orphans = family Nothing (filter (isNothing . parentOf . defName) (locals file))
    family parent siblings =
      let prefix = maybe (fileName file) (labelName . namingLabel) parent <> "@"
          texts = numbered [(each, prefix <> localName each) | each <- siblings]
       in HashMap.fromList [(defName each, child parent each text) | (each, text) <- texts]
    child (Just parent) each text = parent {namingLabel = labelled each text (labelLine (namingLabel parent))}
    child Nothing each text = Naming (labelled each text Nothing) (defName each) (fromMaybe 0 (offsetOf each))
    offsetOf each = bindingOffset =<< site file each
    labelled each text line =
      Label text ((bindingLine =<< site file each) <|> line) (visibility each) (fixity (defName each))
    visibility each
      | defCopy each || isGenerated each = Generated
      | fromMaybe (defName each) (constructedRecord each) `HashSet.member` public file = Public
      | otherwise = Private

-- | The parent of each local definition, and the children of each global one. A parent reaches its child through
-- local definitions alone. Later definitions may do so too, so the last one that is declared before the child wins.
families :: File -> (QName -> Int) -> (QName -> Maybe QName, QName -> [Definition])
families file offsetOf = (parentOf, childrenOf)
  where
    byName = HashMap.fromList [(defName each, each) | each <- locals file]
    reached = HashMap.fromList [(defName each, visit (defName each) Map.empty each) | each <- globals file]
    visit parent seen = foldl' (adopt parent) seen . mentioned
    adopt parent seen name = case HashMap.lookup name byName of
      Just each
        | name `Map.notMember` seen && all (== parent) (recordedParent each) ->
            visit parent (Map.insert name each seen) each
      _ -> seen
    -- Agda does record which function a @with@ function continues.
    recordedParent each = case theDef each of
      Function {funWith = Just name}
        | name `HashMap.member` reached -> Just name
        | otherwise -> recordedParent =<< HashMap.lookup name byName
      _ -> Nothing
    parents = HashMap.map (\each -> find (Map.member (defName each) . (reached HashMap.!)) (candidates each)) byName
    parentOf = (parents HashMap.!)
    childrenOf name =
      sortOn (order . defName) (filter ((== Just name) . parentOf . defName) (Map.elems (reached HashMap.! name)))
    names = map defName (globals file)
    byOffset = Map.fromList [((offsetOf name, order name), name) | name <- names]
    byOrder = Map.fromList [(order name, name) | name <- names]
    order = nameId . qnameName
    candidates each
      | Just offset <- bindingOffset =<< site file each = around (offset, order (defName each)) byOffset
      | localName each `elem` ["with", "rewrite", "invert"] = around (order (defName each)) byOrder
      | otherwise = names
    around :: Ord key => key -> Map key QName -> [QName]
    around key table = let (before, after) = Map.split key table in map snd (Map.toDescList before) ++ Map.elems after

mentioned :: Definition -> Set QName
mentioned each = case theDef each of
  Function {funClauses = clauses} -> namesIn (defType each, map clauseBody clauses)
  Constructor {conData = datatype} -> Set.insert datatype (namesIn (defType each))
  _ -> Set.fromList (members each) <> namesIn (defType each)

-- | Tells equal proposals apart: the second becomes @name\@2@.
numbered :: [(a, Text)] -> [(a, Text)]
numbered = snd . mapAccumL next HashMap.empty
  where
    next :: HashMap Text Int -> (a, Text) -> (HashMap Text Int, (a, Text))
    next counts (key, text) =
      let count = HashMap.lookupDefault 0 text counts + 1
       in (HashMap.insert text count counts, (key, if count == 1 then text else text <> "@" <> Text.pack (show count)))

-- | Whether a definition is part of another: it is in a @where@ block, or Agda made it up.
isLocal :: Definition -> Bool
isLocal each = isGenerated each || any isWhereBlock (path (defName each))

localName :: Definition -> Text
localName each
  | Just record <- constructedRecord each = withinBlock record <> ".constructor"
  | Just role <- syntaxRole name = role
  | isUnwritten each = Text.dropWhile (== '-') (withoutCounter (spelling (qnameName name)))
  | otherwise = withinBlock name
  where
    name = defName each
    withinBlock inner =
      dotted [] (reverse (takeWhile (not . isWhereBlock) (reverse (path inner)))) (spelling (qnameName inner))

isGenerated :: Definition -> Bool
isGenerated each = isJust (syntaxRole (defName each)) || isUnwritten each

-- | Whether a definition has no place in the source: a @with@ function, a record for generalised variables,
-- or a helper for cubical transport, which Agda derives for every type.
isUnwritten :: Definition -> Bool
isUnwritten each =
  isNothing (bindingOffset (qnameName (defName each))) && not (defCopy each) && isNothing (constructedRecord each)

-- | The piece of syntax for which Agda made a definition.
syntaxRole :: QName -> Maybe Text
syntaxRole name
  | ".extendedlambda" `Text.isPrefixOf` text = Just "lambda"
  | ".absurdlambda" == text = Just "absurd"
  | "unsolved#meta." `Text.isPrefixOf` text = Just "hole"
  | otherwise = withoutCounter <$> Text.stripPrefix "." text
  where
    text = spelling (qnameName name)

withoutCounter :: Text -> Text
withoutCounter = Text.dropWhileEnd (\character -> isDigit character || character == '-')

path :: QName -> [Name]
path = mnameToList . qnameModule

dotted :: [Text] -> [Name] -> Text -> Text
dotted prefix modules final =
  Text.intercalate "." (prefix ++ map spelling (filter (not . isAnonymous) modules) ++ [final])

spelling :: Name -> Text
spelling = Text.pack . nameToRawName . nameCanonical

-- | Agda names the module of @open import M x@ with a dot and a hash of its position.
isAnonymous :: Name -> Bool
isAnonymous name = isNoName (nameConcrete name) || "." `isPrefixOf` nameToRawName (nameCanonical name)

-- | Unlike @module _@, the module of a @where@ block is written nowhere in the source.
isWhereBlock :: Name -> Bool
isWhereBlock name = isNoName (nameConcrete name) && isNothing (bindingOffset name)

-- | The name that declares a definition. For a copy it is the applied module, which is the last one in its path
-- that this file names: the modules inside keep the positions of their originals.
site :: File -> Definition -> Maybe Name
site file each
  | defCopy each = listToMaybe (sortOn (Down . bindingOffset) (filter isHere (path (defName each))))
  | otherwise = find (isJust . bindingOffset) [qnameName (defName each)]
  where
    isHere name =
      isJust (bindingOffset name) && source name `elem` map source (mnameToList (iModuleName (fileInterface file)))
    source = rangeFile . nameBindingSite

bindingOffset :: Name -> Maybe Int
bindingOffset = fmap (fromIntegral . posPos) . rStart' . nameBindingSite

bindingLine :: Name -> Maybe Int
bindingLine = fmap (fromIntegral . posLine) . rStart' . nameBindingSite

fixity :: QName -> Maybe Fixity
fixity name = case fixityLevel declared of
  Unrelated -> Nothing
  Related level -> Just (Fixity side level)
  where
    declared = theFixity (nameFixity (qnameName name))
    side = case fixityAssoc declared of
      LeftAssoc -> "left"
      RightAssoc -> "right"
      NonAssoc -> "none"
