-- accept
-- Float, word and character primitives compute on literals, NaN and letters
-- outside ASCII included.
{-# OPTIONS --safe #-}
module FloatWordPrimitives where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.Float
open import Agda.Builtin.Int
open import Agda.Builtin.Maybe
open import Agda.Builtin.String
open import Agda.Builtin.Word
open import Agda.Builtin.Equality

sum : primFloatPlus 0.1 0.2 ≡ 0.30000000000000004
sum = refl

notANumber : primFloatEquality (primFloatDiv 0.0 0.0) (primFloatDiv 0.0 0.0) ≡ false
notANumber = refl

halfToEven : primFloatRound -2.5 ≡ just (negsuc 1)
halfToEven = refl

floor : primFloatFloor 4.9 ≡ just (pos 4)
floor = refl

ceiling : primFloatCeiling -0.5 ≡ just (pos 0)
ceiling = refl

fromInteger : primIntToFloat (negsuc 2) ≡ -3.0
fromInteger = refl

shown : primShowFloat (primNatToFloat 12) ≡ "12.0"
shown = refl

wraps : primWord64ToNat (primWord64FromNat 18446744073709551621) ≡ 5
wraps = refl

greek : primToUpper 'λ' ≡ 'Λ'
greek = refl

arrow : primIsAlpha '→' ≡ false
arrow = refl

escaped : primShowString "a\"b\\é\n'" ≡ "\"a\\\"b\\\\é\\n'\""
escaped = refl
