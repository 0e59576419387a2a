// Each builtin function: its number in Daml-LF 1 and in Daml-LF 2, and its type.
// Type arguments go in the alphabetical order of the variables.
const table = `
  TRACE 88 0 Text -> a -> a
  ERROR 25 1 Text -> a
  FAIL_WITH_STATUS - 66 Text -> FailureCategory -> Text -> TextMap Text -> a
  ANY_EXCEPTION_MESSAGE 147 59 AnyException -> Text
  EQUAL 131 2 a -> a -> Bool
  LESS_EQ 132 3 a -> a -> Bool
  LESS 133 4 a -> a -> Bool
  GREATER_EQ 134 5 a -> a -> Bool
  GREATER 135 6 a -> a -> Bool
  ADD_INT64 7 7 Int -> Int -> Int
  SUB_INT64 8 8 Int -> Int -> Int
  MUL_INT64 9 9 Int -> Int -> Int
  DIV_INT64 10 10 Int -> Int -> Int
  MOD_INT64 11 11 Int -> Int -> Int
  EXP_INT64 12 12 Int -> Int -> Int
  ADD_NUMERIC 107 13 Numeric a -> Numeric a -> Numeric a
  SUB_NUMERIC 108 14 Numeric a -> Numeric a -> Numeric a
  MUL_NUMERIC 149 15 Numeric c -> Numeric a -> Numeric b -> Numeric c
  DIV_NUMERIC 150 16 Numeric c -> Numeric a -> Numeric b -> Numeric c
  ROUND_NUMERIC 111 17 Int -> Numeric a -> Numeric a
  CAST_NUMERIC 151 18 Numeric b -> Numeric a -> Numeric b
  SHIFT_NUMERIC 152 19 Numeric b -> Numeric a -> Numeric b
  INT64_TO_NUMERIC 154 20 Numeric a -> Int -> Numeric a
  TEXT_TO_NUMERIC 153 30 Numeric a -> Text -> Optional (Numeric a)
  MUL_NUMERIC_LEGACY 109 - Numeric a -> Numeric b -> Numeric c
  DIV_NUMERIC_LEGACY 110 - Numeric a -> Numeric b -> Numeric c
  CAST_NUMERIC_LEGACY 121 - Numeric a -> Numeric b
  SHIFT_NUMERIC_LEGACY 122 - Numeric a -> Numeric b
  INT64_TO_NUMERIC_LEGACY 118 - Int -> Numeric a
  TEXT_TO_NUMERIC_LEGACY 117 - Text -> Optional (Numeric a)
  NUMERIC_TO_INT64 119 21 Numeric a -> Int
  INT64_TO_TEXT 57 22 Int -> Text
  NUMERIC_TO_TEXT 116 23 Numeric a -> Text
  TIMESTAMP_TO_TEXT 61 25 Time -> Text
  DATE_TO_TEXT 71 26 Date -> Text
  PARTY_TO_TEXT 94 27 Party -> Text
  TEXT_TO_PARTY 95 28 Text -> Optional Party
  TEXT_TO_INT64 103 29 Text -> Optional Int
  CONTRACT_ID_TO_TEXT 136 31 ContractId a -> Optional Text
  COERCE_CONTRACT_ID 102 42 ContractId a -> ContractId b
  EXPLODE_TEXT 23 33 Text -> [Text]
  APPEND_TEXT 24 34 Text -> Text -> Text
  IMPLODE_TEXT 78 35 [Text] -> Text
  CODE_POINTS_TO_TEXT 105 36 [Int] -> Text
  TEXT_TO_CODE_POINTS 106 37 Text -> [Int]
  DATE_TO_UNIX_DAYS 72 38 Date -> Int
  UNIX_DAYS_TO_DATE 73 39 Int -> Date
  TIMESTAMP_TO_UNIX_MICROSECONDS 74 40 Time -> Int
  UNIX_MICROSECONDS_TO_TIMESTAMP 75 41 Int -> Time
  FOLDL 20 43 (b -> a -> b) -> b -> [a] -> b
  FOLDR 21 44 (a -> b -> b) -> b -> [a] -> b
  EQUAL_LIST 87 45 (a -> a -> Bool) -> [a] -> [a] -> Bool
  GENMAP_EMPTY 124 52 Map k v
  GENMAP_INSERT 125 53 k -> v -> Map k v -> Map k v
  GENMAP_LOOKUP 126 54 k -> Map k v -> Optional v
  GENMAP_DELETE 127 55 k -> Map k v -> Map k v
  GENMAP_KEYS 128 56 Map k v -> [k]
  GENMAP_VALUES 129 57 Map k v -> [v]
  GENMAP_SIZE 130 58 Map k v -> Int
  TEXTMAP_EMPTY 96 60 TextMap a
  TEXTMAP_INSERT 97 61 Text -> a -> TextMap a -> TextMap a
  TEXTMAP_LOOKUP 98 62 Text -> TextMap a -> Optional a
  TEXTMAP_DELETE 99 63 Text -> TextMap a -> TextMap a
  TEXTMAP_TO_LIST 100 64 TextMap a -> [struct { key: Text, value: a }]
  TEXTMAP_SIZE 101 65 TextMap a -> Int
  SHA256_TEXT 93 32 Text -> Text
  SHA256_HEX - 71 Text -> Text
  KECCAK256_TEXT - 67 Text -> Text
  HEX_TO_TEXT - 69 Text -> Text
  TEXT_TO_HEX - 70 Text -> Text
  SECP256K1_BOOL - 68 Text -> Text -> Text -> Bool
  SECP256K1_WITH_ECDSA_BOOL - 72 Text -> Text -> Text -> Bool
  SECP256K1_VALIDATE_KEY - 73 Text -> Bool
  SCALE_BIGNUMERIC 137 2001 BigNumeric -> Int
  PRECISION_BIGNUMERIC 138 2002 BigNumeric -> Int
  ADD_BIGNUMERIC 139 2003 BigNumeric -> BigNumeric -> BigNumeric
  SUB_BIGNUMERIC 140 2004 BigNumeric -> BigNumeric -> BigNumeric
  MUL_BIGNUMERIC 141 2005 BigNumeric -> BigNumeric -> BigNumeric
  DIV_BIGNUMERIC 142 2006 Int -> RoundingMode -> BigNumeric -> BigNumeric -> BigNumeric
  SHIFT_RIGHT_BIGNUMERIC 143 2007 Int -> BigNumeric -> BigNumeric
  BIGNUMERIC_TO_NUMERIC_LEGACY 144 - BigNumeric -> Numeric a
  NUMERIC_TO_BIGNUMERIC 145 2009 Numeric a -> BigNumeric
  BIGNUMERIC_TO_TEXT 146 2010 BigNumeric -> Text
  TYPE_REP_TYCON_NAME 148 3011 TypeRep -> Optional Text
  EXTERNAL_CALL - 5001 Text -> Text -> Text -> Text -> Update Text`;

export interface Builtin {
  readonly numbers: readonly [number | null, number | null];
  readonly type: string;
}

export const builtins: ReadonlyMap<string, Builtin> = new Map(
  table
    .trim()
    .split("\n")
    .map((line) => {
      const [name, inOne, inTwo, ...type] = line.trim().split(" ");
      const numberOf = (text: string): number | null => (text === "-" ? null : Number(text));
      return [name, { numbers: [numberOf(inOne), numberOf(inTwo)], type: type.join(" ") }];
    }),
);
