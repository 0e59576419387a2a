# The public GitHub repositories that `npm run conformance` and `npm run bench` read. None of their files is part of
# this project. Put them all in one folder, with their symbolic links, and pass that folder to the command:
#
#   checkouts/
#     daml-finance/             one folder for each key of `repositories`
#     …
#     applications/
#       cn-quickstart/          one folder for each key of `applications`
#       …
#     scripts/
#       OWNER+NAME@COMMIT/      the DARs whose Daml Scripts the `scripts` section runs, each at its path in its repository
#
# A check whose checkout is absent is skipped, and names the repository that it needs.

repositories:
  daml-finance:
    repository: digital-asset/daml-finance
    revision: "155f931b6ebe"
  splice-sv-voting-dapp:
    repository: canton-network/splice-sv-voting-dapp
    revision: "6f68f6b307bd"
    take: daml and token-standard
  ex-java-json-api-bindings:
    repository: digital-asset/ex-java-json-api-bindings
    revision: "7c4e8bc731fd"
  dazl-client:
    repository: digital-asset/dazl-client
    revision: "a1f783b3b861"
  rust-daml-bindings:
    repository: fujiapple852/rust-daml-bindings
    revision: "501c3af109b8"
  extended-daml-finance:
    repository: kindofdev/extended-daml-finance
    revision: "25e0c0dcd170"
  canton:
    repository: digital-asset/canton
    revision: "1a7b4a8fc2c0"
  canton-3.3:
    repository: digital-asset/canton
    revision: "219fee24942b"
    take: community/ledger/ledger-json-api/src/test/resources/json-api-docs
  canton-3.4:
    repository: digital-asset/canton
    revision: "88dc2dd38861"
    take: community/ledger/ledger-json-api/src/test/resources/json-api-docs
  canton-3.5:
    repository: digital-asset/canton
    revision: "1f9a48345530"
    take: community/ledger/ledger-json-api/src/test/resources/json-api-docs
  daml:
    repository: digital-asset/daml
    revision: "06173e105a66"
  daml-v1.18.3:
    repository: digital-asset/daml
    revision: "v1.18.3"
    take: the .daml files
  daml-v2.10.4:
    repository: digital-asset/daml
    revision: "v2.10.4"
    take: the .daml files and sdk/language-support/ts/daml-react
  davl:
    repository: digital-asset/davl
    revision: "3b50b80b7a76"
  da-marketplace:
    repository: digital-asset/da-marketplace
    revision: "c3d49027eafe"
    take: all files, with the submodules
  create-daml-app:
    repository: digital-asset/create-daml-app
    revision: "1ab76d2ec6bc"
  ex-cdm-swaps:
    repository: digital-asset/ex-cdm-swaps
    revision: "ba8e1f0dec41"
  cn-quickstart:
    repository: Zoroki110/cn-quickstart
    revision: "ee2038b7b5bb"
    take: quickstart/frontend/src/daml-codegen and clearportx-amm-v1.0.4-frozen.dar
  wallet-gateway:
    repository: canton-network/wallet-gateway
    revision: "fd1b4b3e"
    take: api-specs

# Applications are tried as they are cloned, with nothing built or downloaded. The first eleven were chosen for what they
# show, most as hard cases. The other 41 were picked from listings of public repositories before any run.
#
# `lacksDependency` marks one whose contracts need a package that the repository does not have.
# `invalid` marks one with a mistake in its own Daml or daml.yaml, and gives the code of the right error.
applications:
  cn-quickstart:
    repository: digital-asset/cn-quickstart
    revision: "3c8ca2fe7e45"
  daml-finance-app:
    repository: digital-asset/daml-finance-app
    revision: "eba2384590a5"
    lacksDependency: true
  ex-bond-issuance:
    repository: digital-asset/ex-bond-issuance
    revision: "72e044fc2997"
    lacksDependency: true
  daml-tokenization-toolkit:
    repository: SynfiniDLT/daml-tokenization-toolkit
    revision: "4fe1d31fe899"
    lacksDependency: true
  open-captable-protocol-daml:
    repository: Fairmint/open-captable-protocol-daml
    revision: "43cec1e64ad2"
  CLOB-Exchange-on-Canton:
    repository: devdazzlee/CLOB-Exchange-on-Canton
    revision: "e5ba37bb5ed9"
    lacksDependency: true
  CantonStake:
    repository: PathrockNetwork/CantonStake
    revision: "6c800ef76827"
  meridian:
    repository: Marshal-AM/meridian
    revision: "d7bd8ee12768"
    lacksDependency: true
  canton-dark-pool:
    repository: Amber-Singhal/canton-dark-pool
    revision: "b9f5535fc5d0"
    invalid:
      code: SYNTAX
      because: it has `consuming choice`, which is not Daml, and types that nothing declares
  Cantosphere:
    repository: eztramble123/Cantosphere
    revision: "afc5e7580e58"
    invalid:
      code: LF_VERSION
      because: it targets Daml-LF 3.3, which does not exist
  daml-public-demos:
    repository: wallacekelly-da/daml-public-demos
    revision: "af75f7c5397f"
    lacksDependency: true
  daml-fungible-token:
    repository: AngelhackDev/daml-fungible-token
    revision: "1d51d44c2abd"
  decentralization-manager:
    repository: DLC-link/decentralization-manager
    revision: "f52b4ee0e9c6"
  bisik:
    repository: PugarHuda/bisik
    revision: "1d3716c96df9"
  liquidity-xpress:
    repository: gdi-labs/liquidity-xpress
    revision: "56f764fc17e5"
  canton-data-standard:
    repository: kaikodata/canton-data-standard
    revision: "413191c4082e"
  veil-lite-hackathon:
    repository: no-witness-labs/veil-lite-hackathon
    revision: "2455470f2521"
  sig-net-canton:
    repository: sig-net/canton
    revision: "efc082489826"
  ethny26:
    repository: ybapat/ethny26
    revision: "0bf5e86773b5"
  daml-props:
    repository: 4meta5/daml-props
    revision: "901571e509e8"
  canton-did-credentials:
    repository: Arpit-Singh320/canton-did-credentials
    revision: "e29e43f8a585"
    invalid:
      code: SYNTAX
      because: a comment among a template's fields starts with a hyphen and a long dash
  DAML-on-Fabric-Example:
    repository: BartrTechnologies/DAML-on-Fabric-Example
    revision: "fb800cf8d4fe"
  atomic-infra:
    repository: Canty-labs/atomic-infra
    revision: "ae8d614631f2"
  CSIRO:
    repository: Jennivine/CSIRO
    revision: "9e0cc206d3d2"
    invalid:
      code: BAD_PROJECT
      because: its `source` is a placeholder
  dvp-tutorial:
    repository: LeventeBarczyDA/dvp-tutorial
    revision: "8815f6422858"
  Canton-2PC-MPC:
    repository: 0xtitan6/Canton-2PC-MPC
    revision: "a672ff2c4d53"
    invalid:
      code: BAD_DECLARATION
      because: a template needs a constructor with two unnamed fields, which Daml forbids
  canton_tokenproof:
    repository: Compliledger/canton_tokenproof
    revision: "3fdd3eeed0c2"
  syndicate:
    repository: Manuel-dev01/syndicate
    revision: "9ee6bd0477c0"
  clearportx-amm-canton:
    repository: Zoroki110/clearportx-amm-canton
    revision: "4c5db8522c69"
  damlthon:
    repository: bame-da/damlthon
    revision: "d054f33416b9"
  FlowLedger:
    repository: enstest1/FlowLedger
    revision: "a2d31e232c3a"
  Minted-mUSD-Canton:
    repository: luthatdude/Minted-mUSD-Canton
    revision: "57403604d791"
  ethdenver2026:
    repository: mugdha2626/ethdenver2026
    revision: "9c95fa3720b4"
  overwrite:
    repository: sneg55/overwrite
    revision: "aa65a7e74c3b"
  cognivern:
    repository: thisyearnofear/cognivern
    revision: "c27de323669d"
  canton-erc20:
    repository: ChainSafe/canton-erc20
    revision: "12bf45338c11"
  AtomicNet:
    repository: OoJae/AtomicNet
    revision: "da4f303b03b3"
  sage-canton:
    repository: Solitud1nem/sage-canton
    revision: "1e563f6d0dd5"
  daml-vesting-app:
    repository: arpitkarnatak/daml-vesting-app
    revision: "8682df22154a"
  vetify:
    repository: hahu07/vetify
    revision: "54b8b05de569"
  pebble-canton-monorepo:
    repository: pebble-pm/pebble-canton-monorepo
    revision: "5dfef6875a5e"
  RealEstateMarketplace:
    repository: Badjarda/RealEstateMarketplace
    revision: "4f7ca1ae24c1"
    lacksDependency: true
  irion-contracts-canton:
    repository: nickthelegend/irion-contracts-canton
    revision: "44789e162c72"
  TCPCM-Daml:
    repository: AFBlockchain/TCPCM-Daml
    revision: "ac146f8fa876"
  kyc-example:
    repository: GeorgSchneider/kyc-example
    revision: "59b7b2f5ffb5"
  canton-patterns:
    repository: JohnLilic/canton-patterns
    revision: "f3be3422a8e9"
  lib-finance:
    repository: digital-asset/lib-finance
    revision: "c278337f4be0"
  canton-defi-infrastructure:
    repository: GyberExperiments/canton-defi-infrastructure
    revision: "94e83ac8eabf"
  privamargin:
    repository: stratoslab/privamargin
    revision: "6b3a74cbd7bc"
  passport:
    repository: aevelum/passport
    revision: "9a34e3655ae7"
  daml-cucumber:
    repository: obsidiansystems/daml-cucumber
    revision: "359446162426"
  dfa:
    repository: linnovate/dfa
    revision: "75b1a2f17dc3"
