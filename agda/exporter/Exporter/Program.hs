-- | What Agda knows about a checked development, as plain data.
module Exporter.Program
  ( Program (..), Unit (..), Entry (..), Naming (..)
  , entry, lookupEntry, definition, naming, label, builtin, keywordOf
  , originalConstructor, originalField, constructorArity, constructorsBeside, members, owner, droppedArguments
  ) where

import Data.HashMap.Strict (HashMap)
import qualified Data.HashMap.Strict as HashMap
import Data.Map (Map)
import qualified Data.Map as Map
import Data.Maybe (fromMaybe, isJust)
import Data.Set (Set)
import Data.Text (Text)

import Agda.Syntax.Internal
import Agda.TypeChecking.Monad.Base

import Exporter.Certificate (Label, unsupported)
import Exporter.Compat (projectionOf)

data Program = Program
  { programRoot :: Unit
  , programUnits :: [Unit]
  -- ^ Each comes after those that it imports.
  , programEntries :: HashMap QName Entry
  , programBuiltins :: Map String QName
  , programKeywords :: HashMap QName String
  -- ^ The inverse of 'programBuiltins'.
  , mayHavePhantom :: QName -> Bool
  -- ^ See "Exporter.Phantom".
  }

-- | A top-level module.
data Unit = Unit
  { unitName :: Text
  , unitInterface :: Interface
  , unitImports :: [Text]
  , unitVisible :: Set Text
  -- ^ The module and all that it imports, directly or not.
  , unitIsLibrary :: Bool
  , unitDefinitions :: [Definition]
  -- ^ In the order in which Agda named them.
  , unitNaming :: QName -> Naming
  , unitWithRules :: ReduceEnv
  -- ^ Reduction with the rewrite rules that the module sees.
  , unitWithoutRules :: ReduceEnv
  }

data Entry = Entry {entryUnit :: Unit, entryDefinition :: Definition}

data Naming = Naming
  { namingLabel :: Label
  , namingAnchor :: QName
  -- ^ The definition that a local one belongs to; any other is its own anchor.
  , namingOffset :: Int
  -- ^ Where the anchor is declared, in characters.
  }

entry :: Program -> QName -> Entry
entry program = fromMaybe (unsupported "a private definition that Agda has discarded") . lookupEntry program

lookupEntry :: Program -> QName -> Maybe Entry
lookupEntry program name = HashMap.lookup name (programEntries program)

definition :: Program -> QName -> Definition
definition program = entryDefinition . entry program

naming :: Program -> QName -> Naming
naming program name = unitNaming (entryUnit (entry program name)) name

label :: Program -> QName -> Label
label program = namingLabel . naming program

builtin :: Program -> String -> QName
builtin program keyword =
  fromMaybe (unsupported ("a missing BUILTIN " ++ keyword)) (Map.lookup keyword (programBuiltins program))

-- | The keyword of the BUILTIN pragma that binds a definition.
keywordOf :: Program -> QName -> Maybe String
keywordOf program name = HashMap.lookup name (programKeywords program)

-- | The constructor that a module application has copied, or else the constructor itself.
originalConstructor :: Program -> QName -> QName
originalConstructor program name = case theDef (definition program name) of
  Constructor {conSrcCon = source} | conName source /= name -> originalConstructor program (conName source)
  _ -> name

-- | The field that a name projects, if it is a field or a copy of one.
originalField :: Program -> QName -> Maybe QName
originalField program name = case projectionOf (theDef (definition program name)) of
  Just projection | isJust (projProper projection) -> Just (projOrig projection)
  _ -> Nothing

constructorArity :: Program -> QName -> Int
constructorArity program name = case theDef (definition program name) of
  Constructor {conArity = fields} -> fields
  _ -> unsupported "a pattern that is not a constructor"

-- | All constructors of an original constructor's type.
constructorsBeside :: Program -> QName -> [QName]
constructorsBeside program name = case theDef (definition program (owner program name)) of
  Datatype {dataCons = constructors} -> constructors
  _ -> [name]

-- | The constructors and fields that a definition declares.
members :: Definition -> [QName]
members declared
  | defCopy declared = []
  | otherwise = case theDef declared of
      Datatype {dataCons = constructors} -> constructors
      Record {recConHead = constructor, recFields = fields} -> conName constructor : map unDom fields
      _ -> []

-- | The definition that declares an original name: for a constructor or a field, its type.
owner :: Program -> QName -> QName
owner program name = case theDef (definition program name) of
  Constructor {conData = datatype} -> datatype
  other
    | Just record <- projProper =<< projectionOf other
    , name `elem` members (definition program record) ->
        record
  _ -> name

-- | How many leading arguments Agda omits from the uses and clauses of a projection or a function like one.
droppedArguments :: Definition -> Int
droppedArguments = maybe 0 (max 0 . pred . projIndex) . projectionOf . theDef
