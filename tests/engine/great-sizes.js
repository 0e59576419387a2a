// Values that would overflow JavaScript's stack, if the engine used it for recursion.

export const greatSizes = `
  variant Chain = End | Link Chain
  val upTo : Int -> [Int] = \\n -> if n == 0 then [] else n :: upTo (n - 1)
  val depth : Int -> Int = \\n -> if n == 0 then 0 else 1 + depth (n - 1)
  val chain : Int -> Chain = \\n -> if n == 0 then End else Link (chain (n - 1))
  val million : [Int] = upTo 1000000
  val deep : Chain = chain 1000000

  val recursion : Int = depth 1000000
  val folds : Int = FOLDL ADD_INT64 0 million + FOLDR (\\n sum -> n + sum) 0 million
  val closures : Int = FOLDL (\\f _ -> \\n -> 1 + f n) (\\n -> n) million 0
  val lists : Bool = million == upTo 1000000 && EQUAL_LIST EQUAL million million
  val chains : Bool = deep < Link deep
  val texts : Int = FOLDL (\\n _ -> n + 1) 0 (EXPLODE_TEXT (CODE_POINTS_TO_TEXT (FOLDL (\\all _ -> 97 :: all) [] million)))
  val maps : Int = GENMAP_SIZE (FOLDL (\\map n -> GENMAP_INSERT n () map) GENMAP_EMPTY (upTo 200000))`;

export const expectedAtGreatSizes = [
  ["recursion", 1_000_000n],
  ["folds", 1_000_001_000_000n],
  ["closures", 1_000_000n],
  ["lists", true],
  ["chains", true],
  ["texts", 1_000_000n],
  ["maps", 200_000n],
];
