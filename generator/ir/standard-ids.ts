// How the standard library's packages are known. Its "stable" packages have ids that no SDK release changes.

/** By module: the library that it belongs to, its package's id in Daml-LF 1, and its id in Daml-LF 2. */
export const stableIds: Readonly<Record<string, readonly [string, string, string]>> = {
  "DA.Types": [
    "daml-prim",
    "40f452260bef3f29dede136108fc08a88d5a5250310281067087da6f0baddff7",
    "5aee9b21b8e9a4c4975b5f4c4198e6e6e8469df49e2010820e792f393db870f4",
  ],
  "GHC.Types": [
    "daml-prim",
    "518032f41fd0175461b35ae0c9691e08b4aea55e62915f8360af2cc7a1f2ba6c",
    "e7e0adfa881e7dbbb07da065ae54444da7c4bccebcb8872ab0cb5dcf9f3761ce",
  ],
  "GHC.Tuple": [
    "daml-prim",
    "6839a6d3d430c569b2425e9391717b44ca324b88ba621d597778811b2d05031d",
    "19f0df5fdaf5a96e137b6ea885fdb378f37bd3166bd9a47ee11518e33fa09a20",
  ],
  "DA.Exception.GeneralError": [
    "daml-prim",
    "86828b9843465f419db1ef8a8ee741d1eef645df02375ebf509cdc8c3ddd16cb",
    "f181cd661f7af3a60bdaae4b0285a2a67beb55d6910fc8431dbae21a5825ec0f",
  ],
  "DA.Exception.ArithmeticError": [
    "daml-prim",
    "cb0552debf219cc909f51cbb5c3b41e9981d39f8f645b1f35e2ef5be2e0b858a",
    "ee33fb70918e7aaa3d3fc44d64a399fb2bf5bcefc54201b1690ecd448551ba88",
  ],
  "DA.Exception.AssertionFailed": [
    "daml-prim",
    "3f4deaf145a15cdcfa762c058005e2edb9baa75bb7f95a4f8f6f937378e86415",
    "6da1f43a10a179524e840e7288b47bda213339b0552d92e87ae811e52f59fc0e",
  ],
  "DA.Exception.PreconditionFailed": [
    "daml-prim",
    "f20de1e4e37b92280264c08bf15eca0be0bc5babd7a7b5e574997f154c00cb78",
    "91e167fa7a256f21f990c526a0a0df840e99aeef0e67dc1f5415b0309486de74",
  ],
  "DA.Internal.Template": [
    "ghc-stdlib",
    "d14e08374fc7197d6a0de468c968ae8ba3aadbf9315476fd39071831f5923662",
    "9e70a8b3510d617f8a136213f33d6a903a10ca0eeec76bb06ba55d1ed9680f69",
  ],
  "DA.Internal.Down": [
    "daml-stdlib",
    "057eed1fd48c238491b8ea06b9b5bf85a5d4c9275dd3f6183e0e6b01730cc2ba",
    "86d888f34152dae8729900966b44abcb466b9c111699678de58032de601d2b04",
  ],
  "DA.Time.Types": [
    "daml-stdlib",
    "733e38d36a2759688a4b2c4cec69d48e7b55ecc8dedc8067b815926c917a182a",
    "b70db8369e1c461d5c70f1c86f526a29e9776c655e6ffc2560f95b05ccb8b946",
  ],
  "DA.Date.Types": [
    "daml-stdlib",
    "bfcd37bd6b84768e86e432f5f6c33e25d9e7724a9d42e33875ff74f6348e733f",
    "fa79192fe1cce03d7d8db36471dde4cf6c96e6d0f07e1c391dd49e355af9b38c",
  ],
  "DA.Set.Types": [
    "daml-stdlib",
    "97b883cd8a2b7f49f90d5d39c981cf6e110cf1f1c64427a28a6d58ec88c43657",
    "c3bb0c5d04799b3f11bad7c3c102963e115cf53da3e4afcbcfd9f06ebd82b4ff",
  ],
  "DA.NonEmpty.Types": [
    "daml-stdlib",
    "e22bce619ae24ca3b8e6519281cb5a33b64b3190cc763248b4c3f9ad5087a92c",
    "bde4bd30749e99603e5afa354706608601029e225d4983324d617825b634253a",
  ],
  "DA.Monoid.Types": [
    "daml-stdlib",
    "6c2c0667393c5f92f1885163068cd31800d2264eb088eb6fc740e11241b2bf06",
    "52854220dc199884704958df38befd5492d78384a032fd7558c38f00e3d778a2",
  ],
  "DA.Semigroup.Types": [
    "daml-stdlib",
    "8a7806365bbd98d88b4c13832ebfa305f6abaeaf32cfa2b7dd25c4fa489b79fb",
    "d095a2ccf6dd36b2415adc4fa676f9191ba63cd39828dc5207b36892ec350cbc",
  ],
  "DA.Validation.Types": [
    "daml-stdlib",
    "99a2705ed38c1c26cbb8fe7acf36bbf626668e167a33335de932599219e0a235",
    "3cde94fe9be5c700fc1d9a8ad2277e2c1214609f8c52a5b4db77e466875b8cb7",
  ],
  "DA.Logic.Types": [
    "daml-stdlib",
    "c1f1f00558799eec139fb4f4c76f95fb52fa1837a5dd29600baa1c8ed1bdccfd",
    "cae345b5500ef6f84645c816f88b9f7a85a9f3c71697984abdf6849f81e80324",
  ],
  "DA.Random.Types": [
    "daml-stdlib",
    "e4cc67c3264eba4a19c080cac5ab32d87551578e0f5f58b6a9460f91c7abc254",
    "bfda48f9aa2c89c895cde538ec4b4946c7085959e031ad61bde616b9849155d7",
  ],
  "DA.Stack.Types": [
    "daml-stdlib",
    "5921708ce82f4255deb1b26d2c05358b548720938a5a325718dc69f381ba47ff",
    "60c61c542207080e97e378ab447cc355ecc47534b3a3ebbff307c4fb8339bc4d",
  ],
};

const allStableIds = new Set(Object.values(stableIds).flatMap(([, ...ids]) => ids));

export const isStableId = (id: string): boolean => allStableIds.has(id);

/** Whether a package's name, or its file's, marks it as part of daml-prim or daml-stdlib. */
export const isStandardName = (name: string): boolean =>
  /^(daml-prim|(daml|ghc)-stdlib)($|-(DA|GHC)-|-\d|-[\da-f]{64}$)/.test(name);
