{-# LANGUAGE OverloadedStrings #-}

-- | Writes certificates: hash-consed tables in compact JSON, one row a line.
module Exporter.Json (Listing (..), manifestJson, moduleJson, fileNames) where

import Control.Monad (foldM)
import Control.Monad.ST (ST, runST)
import qualified Data.ByteString as Bytes
import Data.ByteString.Builder (Builder, char7, doubleDec, intDec, integerDec, word16HexFixed)
import qualified Data.ByteString.Builder as Builder
import Data.Char (chr, isAlphaNum, isAscii, ord, toLower)
import Data.HashMap.Strict (HashMap)
import qualified Data.HashMap.Strict as HashMap
import Data.Hashable (Hashable (..))
import Data.List (intersperse, mapAccumL, sort)
import Data.Map (Map)
import qualified Data.Map as Map
import Data.STRef (STRef, modifySTRef', newSTRef, readSTRef, writeSTRef)
import Data.Text (Text)
import qualified Data.Text as Text
import Data.Text.Encoding (encodeUtf8, encodeUtf8Builder)
import Text.Printf (printf)

import Agda.Version (version)

import Exporter.Certificate

-- | A module's row in the manifest.
data Listing = Listing {listedName :: Text, listedFile :: FilePath, listedLibrary :: Bool, listedImports :: [Text]}

manifestJson :: Text -> [Listing] -> Builder
manifestJson root listings =
  document
    [ ("format", string "calf-verify-certificate")
    , ("version", intDec 1)
    , ("agda", string (Text.pack version))
    , ("roots", array [string root])
    , ("modules", table (map listing listings))
    ]
  where
    listing each =
      object
        [ ("name", string (listedName each))
        , ("file", string (Text.pack (listedFile each)))
        , ("library", if listedLibrary each then "true" else "false")
        , ("imports", array (map string (listedImports each)))
        ]

-- | A file for each module. The names are ASCII, and differ from each other and from the manifest's
-- even if case is ignored.
fileNames :: [Text] -> Map Text FilePath
fileNames = Map.fromList . snd . mapAccumL assign (Map.singleton "manifest" (1 :: Int)) . sort
  where
    assign counts name =
      let stem = take 200 (avoidDevices (concatMap (escape . chr . fromIntegral) (Bytes.unpack (encodeUtf8 name))))
          count = Map.findWithDefault 0 (map toLower stem) counts + 1
          suffix = if count == 1 then "" else '+' : show count
       in (Map.insert (map toLower stem) count counts, (name, stem ++ suffix ++ ".json"))
    escape byte =
      if isAscii byte && isAlphaNum byte || byte `elem` ['.', '-'] then [byte] else printf "_%02X" (ord byte)
    avoidDevices stem = if map toLower (takeWhile (/= '.') stem) `elem` devices then '_' : stem else stem
    devices = ["con", "prn", "aux", "nul"] ++ [port ++ [digit] | port <- ["com", "lpt"], digit <- ['1' .. '9']]

-- | Distinct rows, numbered in order of first use.
data Table key = Table !Int !(HashMap key Int) [key]

newTable :: ST s (STRef s (Table key))
newTable = newSTRef (Table 0 HashMap.empty [])

intern :: (Hashable key, Eq key) => STRef s (Table key) -> key -> ST s Int
intern reference key = do
  Table count numbers keys <- readSTRef reference
  case HashMap.lookup key numbers of
    Just number -> pure number
    Nothing -> count <$ (writeSTRef reference $! Table (count + 1) (HashMap.insert key count numbers) (key : keys))

rowsOf :: (key -> Builder) -> STRef s (Table key) -> ST s Builder
rowsOf render reference = (\(Table _ _ keys) -> table (map render (reverse keys))) <$> readSTRef reference

-- | A row of the table of terms: a tag, numbers, and the text of a literal.
data Row = Row !Text [Int] !(Maybe Text)
  deriving (Eq)

instance Hashable Row where
  hashWithSalt salt (Row tag numbers text) = salt `hashWithSalt` tag `hashWithSalt` numbers `hashWithSalt` text

data Tables s n = Tables
  { spell :: n -> Text
  , names :: STRef s (Table Text)
  , binders :: STRef s (Table Binder)
  , terms :: STRef s (Table Row)
  }

moduleJson :: (n -> Text) -> Text -> [[Declaration n]] -> Builder
moduleJson spelling name blocks = runST $ do
  tables <- Tables spelling <$> newTable <*> newTable <*> newTable
  written <- mapM (mapM (declaration tables)) blocks
  nameRows <- rowsOf string (names tables)
  binderRows <- rowsOf binderRow (binders tables)
  termRows <- rowsOf termRow (terms tables)
  pure . document $
    [ ("module", string name)
    , ("names", nameRows)
    , ("binders", binderRows)
    , ("terms", termRows)
    , ("blocks", table [char7 '[' <> mconcat (intersperse ",\n" block) <> char7 ']' | block <- written])
    ]
  where
    termRow (Row tag numbers text) = array (string tag : map intDec numbers ++ foldMap (pure . string) text)
    binderRow (Binder text hiding irrelevant) =
      object $
        [("name", string text)]
          ++ optional "hiding" (lookup hiding [(Implicit, "implicit"), (Instance, "instance")])
          ++ flag "irrelevant" irrelevant

nameIndex :: Tables s n -> n -> ST s Int
nameIndex tables = intern (names tables) . spell tables

termIndex :: Tables s n -> Expr n -> ST s Int
termIndex tables = go
  where
    go expr = case expr of
      Var index spine -> node "var" (pure index : map go spine)
      Def name spine -> node "def" (nameIndex tables name : map go spine)
      Con name fields -> node "con" (nameIndex tables name : map go fields)
      Proj name -> node "proj" [nameIndex tables name]
      Lam bound body -> node "lam" [intern (binders tables) bound, go body]
      Pi bound domain codomain -> node "pi" [intern (binders tables) bound, go domain, go codomain]
      Arrow bound domain codomain -> node "arrow" [intern (binders tables) bound, go domain, go codomain]
      Set level -> node "set" [go level]
      Prop level -> node "prop" [go level]
      Omega height -> node "omega" [pure (fromInteger height)]
      LevelType -> node "level" []
      Level constant atoms ->
        foldl1 (\left right -> node "lmax" [left, right]) $
          [raised constant (node "lzero" []) | constant > 0 || null atoms]
            ++ [raised offset (go atom) | (offset, atom) <- atoms]
      Literal kind name text ->
        nameIndex tables name >>= \number -> intern (terms tables) (Row kind [number] (Just text))
    node tag parts = sequence parts >>= \numbers -> intern (terms tables) (Row tag numbers Nothing)
    raised offset base = base >>= \start -> foldM (\level _ -> node "lsuc" [pure level]) start [1 .. offset]

declaration :: Tables s n -> Declaration n -> ST s Builder
declaration tables (Declaration name declared) = case declared of
  Postulate signature irrelevant literals ->
    kind "postulate" [typed signature, pure (flag "irrelevant" irrelevant ++ optional "literals" literals)]
  Primitive signature operation -> kind "primitive" [typed signature, pure [("operation", string operation)]]
  Function signature irrelevant hint cases ->
    kind "function"
      [ typed signature
      , pure (flag "irrelevant" irrelevant ++ optional "arithmetic" hint)
      , field "cases" (caseTable tables cases)
      ]
  Data signature count constructors ->
    kind "data" [typed signature, parameters count, field "constructors" (nested <$> mapM constructor constructors)]
  Record signature count made fields ->
    kind "record"
      [ typed signature
      , parameters count
      , field "constructor" (constructor made)
      , field "fields" (nested <$> mapM member fields)
      ]
  Rule signature proof -> kind "rule" [typed signature, field "proof" (intDec <$> termIndex tables proof)]
  Declined feature declares ->
    kind "unsupported" $
      pure [("feature", string feature)] : [field "members" (nested <$> mapM member declares) | not (null declares)]
  where
    kind word parts = joined (pure [("kind", string word)] : labelFields tables name : parts)
    joined parts = object . concat <$> sequence parts
    field key = fmap (\value -> [(key, value)])
    typed = field "type" . fmap intDec . termIndex tables
    parameters count = pure [("parameters", intDec count)]
    constructor (itsLabel, signature) = joined [labelFields tables itsLabel, typed signature]
    member itsLabel = joined [labelFields tables itsLabel]

labelFields :: Tables s n -> Label -> ST s [(Builder, Builder)]
labelFields tables (Label name line visibility fixity) = do
  number <- intern (names tables) name
  pure $
    [("name", intDec number)]
      ++ [("line", intDec each) | Just each <- [line]]
      ++ optional "visibility" (lookup visibility [(Private, "private"), (Generated, "generated")])
      ++ [("fixity", fixityObject each) | Just each <- [fixity]]
  where
    fixityObject (Fixity side level) = object [("associativity", string side), ("level", precedence level)]
    precedence level = if level == fromInteger (round level) then integerDec (round level) else doubleDec level

-- | The nodes of a case tree, children first.
caseTable :: Tables s n -> Cases n -> ST s Builder
caseTable tables root = do
  written <- newSTRef (0 :: Int, [])
  let go cases = do
        row <- node cases
        (number, _) <- readSTRef written
        modifySTRef' written (\(_, rows) -> (number + 1, row : rows))
        pure (intDec number)
      node cases = case cases of
        Intro bound next -> tagged "intro" <$> fields [("binders", binderList bound), ("then", go next)]
        Split variable branches ->
          fmap (tagged "split") . fields $
            [("variable", pure (intDec variable)), ("branches", array <$> mapM branch branches)]
        Compare variable branches fallback ->
          fmap (tagged "compare") . fields $
            [("variable", pure (intDec variable)), ("branches", array <$> mapM literalBranch branches)]
              ++ [("default", go next) | Just next <- [fallback]]
        Cosplit branches -> tagged "cosplit" . array <$> mapM copattern branches
        Body body -> tagged "body" . intDec <$> termIndex tables body
        Absurd -> pure (string "absurd")
      branch (Branch name bound next) =
        fields [("constructor", intDec <$> nameIndex tables name), ("fields", binderList bound), ("then", go next)]
      literalBranch (LiteralBranch value next) =
        fields [("literal", intDec <$> termIndex tables value), ("then", go next)]
      copattern (Branch name _ next) = fields [("field", intDec <$> nameIndex tables name), ("then", go next)]
  _ <- go root
  nested . reverse . snd <$> readSTRef written
  where
    tagged key value = object [(key, value)]
    fields = fmap object . mapM sequence
    binderList = fmap (array . map intDec) . mapM (intern (binders tables))

optional :: Builder -> Maybe Text -> [(Builder, Builder)]
optional key value = [(key, string text) | Just text <- [value]]

flag :: Builder -> Bool -> [(Builder, Builder)]
flag key isSet = [(key, "true") | isSet]

document :: [(Builder, Builder)] -> Builder
document pairs = "{" <> mconcat (intersperse ",\n" (map pair pairs)) <> "}\n"

object :: [(Builder, Builder)] -> Builder
object pairs = char7 '{' <> mconcat (intersperse (char7 ',') (map pair pairs)) <> char7 '}'

pair :: (Builder, Builder) -> Builder
pair (key, value) = char7 '"' <> key <> Builder.string7 "\":" <> value

array :: [Builder] -> Builder
array items = char7 '[' <> mconcat (intersperse (char7 ',') items) <> char7 ']'

-- | An array with one item a line.
table :: [Builder] -> Builder
table [] = "[]"
table rows = "[\n" <> mconcat (intersperse ",\n" rows) <> "\n]"

-- | A table inside a declaration.
nested :: [Builder] -> Builder
nested [] = "[]"
nested rows = "[\n " <> mconcat (intersperse ",\n " rows) <> "]"

string :: Text -> Builder
string text = char7 '"' <> body <> char7 '"'
  where
    body = if Text.any needsEscape text then foldMap escape (Text.unpack text) else encodeUtf8Builder text
    needsEscape character = character < ' ' || character == '"' || character == '\\'
    escape character
      | character < ' ' = "\\u" <> word16HexFixed (fromIntegral (ord character))
      | needsEscape character = char7 '\\' <> char7 character
      | otherwise = Builder.charUtf8 character
