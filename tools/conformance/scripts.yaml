# Public DARs with compiled Daml Scripts, for the `scripts` section. None of them is part of this project.
# Each goes at scripts/OWNER+NAME@REVISION/PATH in the folder of checkouts (see ../checkouts.yaml).
#
# `scripts` is how many the main package has. Each must pass, but for those under `fail`. There, each has a part of the
# message with which it must fail, and the innermost place of its stack as MODULE:LINE.
# The labels are model-labelled, from the source that each DAR carries.

- repository: AagamBapna/DarkLedger
  revision: "8c2aa9c9e638"
  path: daml-test/.daml/dist/agentic-shadow-cap-test-0.1.0.dar
  scripts: 23

- repository: Solitud1nem/sage-canton
  revision: "1e563f6d0dd5"
  path: daml/vendor/splice-token-standard-test-1.0.6.dar
  scripts: 22

- repository: Zoroki110/cn-quickstart
  revision: "5fbbec19566b"
  path: quickstart/daml/dars/splice-wallet-test-0.1.6.dar
  scripts: 20

- repository: canton-network/splice-sv-voting-dapp
  revision: "71b42581c7ff"
  path: daml/dars/splice-token-standard-test-v2-1.0.0.dar
  scripts: 35

- repository: digital-asset/cn-quickstart
  revision: "23039be04c90"
  path: quickstart/daml/dars/test/splice-amulet-test-0.1.8.dar
  scripts: 50

- repository: yaminidesai/RWA-Tokenization
  revision: "bab1e107b420"
  path: .daml/dist/rwa-tokenization-0.0.1.dar
  scripts: 40
  fail:
    # InitiateRedemption consumes the bond, which these scripts go on to use.
    Test.RedemptionTests:testRejectRedemption:
      {
        message: "Pattern match failure in do expression at daml/Test/RedemptionTests.daml:101",
        at: "Test.RedemptionTests:84",
      }
    Test.RedemptionTests:testFullCustodyRedemptionSetsFlag:
      { message: "(RWA.TokenizedBond:TokenizedBond) is not active", at: "Test.RedemptionTests:71" }
    Test.RedemptionTests:testFullRedemptionFlow:
      { message: "(RWA.TokenizedBond:TokenizedBond) is not active", at: "Test.RedemptionTests:40" }

- repository: AagamBapna/DarkLedger
  revision: "6bc098a74bec"
  path: daml/.daml/dist/agentic-shadow-cap-0.1.0.dar
  scripts: 20

- repository: Darshan-302/Hommieee
  revision: "4e3d28cb0893"
  path: .daml/dist/Hommieee-0.0.1.dar
  scripts: 10

- repository: Darshan-302/Hommieee
  revision: "4e3d28cb0893"
  path: .daml/dist/wallet-0.0.1.dar
  scripts: 5

- repository: IqraMustafa1/ZK-SCOPE
  revision: "97a80dba1eca"
  path: .daml/dist/test-0.0.1.dar
  scripts: 16
  fail:
    # These expect a ledger on which another script has run.
    RunAll:ackLatest: { message: "Missing Operator", at: "Main:99" }
    RunAll:calcMedianRelayCounters: { message: "Missing Operator", at: "Main:99" }
    RunAll:runRevokeDemo: { message: "Missing Operator", at: "Main:99" }
    RunAll:calcMedian: { message: "Missing Operator", at: "Main:99" }
    RunAll:exportPerfCSV: { message: "Missing Operator", at: "Main:99" }
    RunAll:seedAbstractTimes: { message: "Missing Operator", at: "Main:99" }
    RunAll:wipePerfSamples: { message: "Missing Operator", at: "Main:99" }
    Main:setupFresh: { message: "Missing Operator", at: "Main:99" }
    Main:testList: { message: "Operator not found", at: "Main:1317" }
    TestLog:testLog: { message: "No BrokerContract found", at: "TestLog:25" }
    # Its proof has an empty path, so its leaf would have to equal the root, which is "genesis".
    RunAll:runAllZkPac: { message: "merklePath does not derive expected snapshot Merkle root", at: "Main:228" }

- repository: LAshenhurst/daml-spring-boot-example
  revision: "0e19b8ca4fb5"
  path: src/test/resources/create-daml-app-0.1.0.dar
  scripts: 2

- repository: digital-asset/dazl-client
  revision: "a1f783b3b861"
  path: _fixtures/archives/2.4.2/quickstart-finance-0.0.1.dar
  scripts: 3

- repository: fujiapple852/rust-daml-bindings
  revision: "501c3af109b8"
  path: daml-lf/test_resources/TestingTypes-1_9_0-sdk_1_18_1-lf_1_14.dar
  scripts: 6

# Those with `sdk` add a release of the script library that the DARs above lack. They are counted in a row of their own.

- repository: algardh-ofs/Bond
  revision: "0b792b7ec8cd"
  path: .daml/dist/Bond-0.0.1.dar
  sdk: "2.8.3"
  scripts: 1

- repository: OyenCar/Vindex
  revision: "03620292ac43"
  path: SmartContract/vindex-0.1.0.LF1-backup.dar
  sdk: "2.9.4"
  scripts: 15

- repository: dhushon/daml-escrow
  revision: "595809d2ffd8"
  path: contracts/stablecoin-escrow-v3.dar
  sdk: "2.10.3"
  scripts: 4

- repository: mwihoti/daomaker
  revision: "06a87aacf25c"
  path: scripts/.daml/dist/dao-maker-scripts-1.0.0.dar
  sdk: "3.3.0-snapshot.20250926"
  scripts: 40
  fail:
    # It borrows with no collateral.
    WorkingInteractive:aliceBorrows: { message: "Insufficient collateral for borrow", at: "Margin:59" }
    # It runs two tests on one ledger, and the first moves the clock past the date that the second counts on.
    Test:runAllTests: { message: "Proposal has not ended yet", at: "Governance:85" }

- repository: nickthelegend/irion-contracts-canton
  revision: "e574fe843798"
  path: model-tests/.daml/dist/irion-model-tests-1.0.0.dar
  sdk: "3.5.1"
  scripts: 9

- repository: OyenCar/Vindex
  revision: "3ff595a91711"
  path: SmartContract/.daml/dist/vindex-0.1.0.dar
  sdk: "3.5.2"
  scripts: 15
  fail:
    # It counts on a unique key, which Daml-LF 2.3 does not give. It passes in the build for SDK 2.9.4.
    Vindex.Test:testDuplicateApplyRejected: { message: "The submission succeeded", at: "Vindex.Test:473" }
