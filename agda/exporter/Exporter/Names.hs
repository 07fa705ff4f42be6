{-# LANGUAGE OverloadedStrings #-}

-- | Unique and stable names. No Agda name contains @\@@, so whatever is made up here cannot clash with one.
module Exporter.Names (nameDefinitions, isUnwritten, bindingOffset) where

import Control.Applicative ((<|>))
import Data.Char (isDigit)
import Data.Foldable (foldl', toList)
import Data.HashMap.Lazy (HashMap)
import qualified Data.HashMap.Lazy as HashMap
import qualified Data.HashSet as HashSet
import Data.List (mapAccumL, partition, sortOn)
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
import Agda.Syntax.Scope.Base (AbstractName, NamesInScope, anameName, exportedNamesInScope)
import Agda.TypeChecking.Monad.Base

import Exporter.Certificate (Fixity (..), Label (..), Visibility (..))
import Exporter.Program (Naming (..), members)

-- | Names the definitions of every module. A module's names are worked out when one is first asked for.
nameDefinitions :: Map Text (Interface, [Definition]) -> Map Text (QName -> Naming)
nameDefinitions modules = Map.mapWithKey nameModule modules
  where
    proposed = Map.mapWithKey (\name (interface, definitions) -> globalNames name (publicIn interface) definitions) modules
    taken = Map.map (HashSet.fromList . HashMap.elems) proposed
    nameModule name (interface, definitions) = namings name interface definitions (yield name <$> proposed Map.! name)
    -- A submodule @B@ of the file @A@ and the file @A.B@ may both define @A.B.f@. The second keeps the name.
    yield name text
      | any (\(prefix, _) -> prefix /= name && maybe False (HashSet.member text) (below name prefix)) (Text.breakOnAll "." text) =
          text <> "@" <> name
      | otherwise = text
    below name prefix = if Text.length prefix > Text.length name then Map.lookup prefix taken else Nothing

-- | The names that importers can use.
publicIn :: Interface -> HashSet.HashSet QName
publicIn interface = HashSet.fromList (map anameName (concatMap exported (Map.elems (iScope interface))))
  where
    exported scope = concatMap toList (Map.elems (exportedNamesInScope scope :: NamesInScope)) :: [AbstractName]

-- | Qualified names, with anonymous modules left out. Where several agree, the most ordinary one keeps the name.
globalNames :: Text -> HashSet.HashSet QName -> [Definition] -> HashMap QName Text
globalNames file public definitions = named <> HashMap.fromList constructors
  where
    (unnamed, others) = partition ((`HashMap.member` records) . defName) (filter (not . isLocal) definitions)
    records = unnamedConstructors definitions
    named = HashMap.fromList (numbered [(defName each, qualified (defName each)) | each <- sortOn rank others])
    constructors =
      [(name, HashMap.lookupDefault file (defName (records HashMap.! name)) named <> ".constructor") | name <- map defName unnamed]
    rank each = (not (defName each `HashSet.member` public), any isAnonymous (path (defName each)), defCopy each)
    qualified name = dotted [file | null (path name)] (path name) (spelling (qnameName name))

-- | The constructors that Agda makes for records that name none, each with its record.
unnamedConstructors :: [Definition] -> HashMap QName Definition
unnamedConstructors definitions =
  HashMap.fromList
    [ (conName constructor, each)
    | each@Defn {defCopy = False, theDef = Record {recNamedCon = False, recConHead = constructor}} <- definitions
    ]

namings :: Text -> Interface -> [Definition] -> HashMap QName Text -> QName -> Naming
namings file interface definitions globals = \name -> fromMaybe (locals HashMap.! name) (HashMap.lookup name anchors)
  where
    public = publicIn interface
    (localDefinitions, globalDefinitions) = partition isLocal definitions
    anchors = HashMap.fromList (snd (mapAccumL anchor 0 globalDefinitions))
    -- A definition with no position of its own follows the one before it.
    anchor previous each =
      let name = defName each
          offset = fromMaybe previous (bindingOffset =<< site interface each)
       in (offset, (name, Naming (labelled each (globals HashMap.! name) Nothing) name offset))
    parents = claim localDefinitions globalDefinitions
    records = unnamedConstructors localDefinitions
    parentOf each = (anchors HashMap.!) <$> HashMap.lookup (defName each) parents
    proposal each = maybe file (labelName . namingLabel) (parentOf each) <> "@" <> localName records each
    locals = HashMap.fromList [(defName each, local each text) | (each, text) <- numbered [(each, proposal each) | each <- localDefinitions]]
    local each text = case parentOf each of
      Just parent -> parent {namingLabel = labelled each text (labelLine (namingLabel parent))}
      Nothing -> Naming (labelled each text Nothing) (defName each) (fromMaybe 0 (bindingOffset =<< site interface each))
    labelled each text line = Label text ((bindingLine =<< site interface each) <|> line) (visibility each) (fixity (defName each))
    visibility each
      | defCopy each || isGenerated each = Generated
      | defName each `HashSet.member` public = Public
      | Constructor {conData = record} <- theDef each, isNothing (site interface each), record `HashSet.member` public = Public
      | otherwise = Private

-- | Gives each local definition to the first global one that reaches it through local ones.
claim :: [Definition] -> [Definition] -> HashMap QName QName
claim locals = foldl' (\claimed parent -> visit (defName parent) claimed parent) HashMap.empty
  where
    byName = HashMap.fromList [(defName each, each) | each <- locals]
    visit parent claimed each = foldl' (adopt parent) claimed (mentioned each)
    adopt parent claimed name = case HashMap.lookup name byName of
      Just each | not (name `HashMap.member` claimed) -> visit parent (HashMap.insert name parent claimed) each
      _ -> claimed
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

localName :: HashMap QName Definition -> Definition -> Text
localName records each
  | Just record <- HashMap.lookup name records = localName records record <> ".constructor"
  | Just role <- syntaxRole name = role
  | isUnwritten each = Text.dropWhile (== '-') (withoutCounter (spelling (qnameName name)))
  | otherwise = dotted [] (reverse (takeWhile (not . isWhereBlock) (reverse (path name)))) (spelling (qnameName name))
  where
    name = defName each

isGenerated :: Definition -> Bool
isGenerated each = isJust (syntaxRole (defName each)) || isUnwritten each

-- | Whether a definition has no place in the source: a @with@ function, a record for generalised variables,
-- or a helper for cubical transport, which Agda derives for every type.
isUnwritten :: Definition -> Bool
isUnwritten each = case theDef each of
  _ | defCopy each -> False
  Constructor {conData = datatype} -> lacksSite datatype
  _ -> lacksSite (defName each)
  where
    lacksSite = isNothing . bindingOffset . qnameName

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
dotted prefix modules final = Text.intercalate "." (prefix ++ map spelling (filter (not . isAnonymous) modules) ++ [final])

spelling :: Name -> Text
spelling = Text.pack . nameToRawName . nameCanonical

-- | Agda names the module of @open import M x@ with a dot and a hash of its position.
isAnonymous :: Name -> Bool
isAnonymous name = isNoName (nameConcrete name) || "." `Text.isPrefixOf` spelling name

-- | Unlike @module _@, the module of a @where@ block is written nowhere in the source.
isWhereBlock :: Name -> Bool
isWhereBlock name = isNoName (nameConcrete name) && isNothing (bindingOffset name)

-- | The name that declares a definition. For a copy it is the applied module, which is the last one in its path
-- that this file names: the modules inside keep the positions of their originals.
site :: Interface -> Definition -> Maybe Name
site interface each = listToMaybe (sortOn (Down . bindingOffset) (filter isHere candidates))
  where
    candidates = if defCopy each then path (defName each) else [qnameName (defName each)]
    isHere name = isJust (bindingOffset name) && (not (defCopy each) || file name `elem` map file (mnameToList (iModuleName interface)))
    file = rangeFile . nameBindingSite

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
