{-# LANGUAGE DeriveTraversable #-}
{-# LANGUAGE StrictData #-}

-- | The contents of a certificate, as trees over a type @n@ of names. @docs/format.md@ gives their meaning.
module Exporter.Certificate
  ( Expr (..), Binder (..), Hiding (..), Cases (..), Branch (..), LiteralBranch (..)
  , Declaration (..), Content (..), Label (..), Visibility (..), Fixity (..)
  , Unsupported (..), unsupported, functionType, intro, signatureMentions
  ) where

import Control.Exception (Exception, throw)
import Data.Foldable (toList)
import Data.Hashable (Hashable (..))
import Data.Text (Text)

data Expr n
  = Var Int [Expr n]
  | Def n [Expr n]
  | Con n [Expr n]
  | Proj n
  | Lam Binder (Expr n)
  | Pi Binder (Expr n) (Expr n)
  | Arrow Binder (Expr n) (Expr n)
  | Set (Expr n)
  | Prop (Expr n)
  | Omega Integer
  | LevelType
  | -- | The maximum of a constant and of atoms with offsets.
    Level Integer [(Integer, Expr n)]
  | -- | The literal's kind, type and text.
    Literal Text n Text
  deriving (Eq, Ord, Functor, Foldable)

data Binder = Binder {binderName :: Text, binderHiding :: Hiding, binderIrrelevant :: Bool}
  deriving (Eq, Ord)

instance Hashable Binder where
  hashWithSalt salt = hashWithSalt salt . binderName

data Hiding = Explicit | Implicit | Instance
  deriving (Eq, Ord)

data Cases n
  = Intro [Binder] (Cases n)
  | Split Int [Branch n]
  | Compare Int [LiteralBranch n] (Maybe (Cases n))
  | Cosplit [Branch n]
  | Body (Expr n)
  | Absurd
  deriving (Foldable)

-- | A constructor with its fields, or a field of a copattern.
data Branch n = Branch n [Binder] (Cases n)
  deriving (Foldable)

data LiteralBranch n = LiteralBranch (Expr n) (Cases n)
  deriving (Foldable)

data Declaration n = Declaration Label (Content n)

-- | Folding over a content visits the names that it mentions.
data Content n
  = -- | The type, irrelevance, and the kind of literal that it holds.
    Postulate (Expr n) Bool (Maybe Text)
  | Primitive (Expr n) Text
  | -- | The type, irrelevance, the arithmetic hint and the definition.
    Function (Expr n) Bool (Maybe Text) (Cases n)
  | Data (Expr n) Int [(Label, Expr n)]
  | Record (Expr n) Int (Label, Expr n) [Label]
  | -- | The equation and its proof.
    Rule (Expr n) (Expr n)
  | -- | The feature, and the constructors and fields.
    Declined Text [Label]
  deriving (Foldable)

-- | How a declaration, constructor or field is presented.
data Label = Label
  { labelName :: Text
  , labelLine :: Maybe Int
  , labelVisibility :: Visibility
  , labelFixity :: Maybe Fixity
  }

data Visibility = Public | Private | Generated
  deriving (Eq)

-- | Associativity and level.
data Fixity = Fixity Text Double

-- | Raised by the translation of a declaration that the format cannot express.
newtype Unsupported = Unsupported String
  deriving (Show)

instance Exception Unsupported

unsupported :: String -> a
unsupported = throw . Unsupported

-- | The names in a declaration's own type.
signatureMentions :: Declaration n -> [n]
signatureMentions (Declaration _ declared) = case declared of
  Function signature _ _ _ -> toList signature
  Data signature _ _ -> toList signature
  Record signature _ _ _ -> toList signature
  _ -> toList declared

intro :: Binder -> Cases n -> Cases n
intro binder (Intro binders next) = Intro (binder : binders) next
intro binder next = Intro [binder] next

-- | A function type from a codomain that is under the binder: a 'Pi' exactly when it uses the variable.
functionType :: Binder -> Expr n -> Expr n -> Expr n
functionType binder domain codomain
  | uses 0 codomain = Pi binder domain codomain
  | otherwise = Arrow binder domain (strengthen 0 codomain)

uses :: Int -> Expr n -> Bool
uses index expr = case expr of
  Var variable spine -> variable == index || any here spine
  Def _ spine -> any here spine
  Con _ fields -> any here fields
  Lam _ body -> under body
  Pi _ domain codomain -> here domain || under codomain
  Arrow _ domain codomain -> here domain || here codomain
  Set level -> here level
  Prop level -> here level
  Level _ atoms -> any (here . snd) atoms
  _ -> False
  where
    here = uses index
    under = uses (index + 1)

-- | Removes an unused variable from the scope.
strengthen :: Int -> Expr n -> Expr n
strengthen index expr = case expr of
  Var variable spine -> Var (if variable > index then variable - 1 else variable) (map here spine)
  Def name spine -> Def name (map here spine)
  Con name fields -> Con name (map here fields)
  Lam binder body -> Lam binder (under body)
  Pi binder domain codomain -> Pi binder (here domain) (under codomain)
  Arrow binder domain codomain -> Arrow binder (here domain) (here codomain)
  Set level -> Set (here level)
  Prop level -> Prop (here level)
  Level constant atoms -> Level constant (map (fmap here) atoms)
  _ -> expr
  where
    here = strengthen index
    under = strengthen (index + 1)
