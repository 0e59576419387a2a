# Public DARs with compiled Daml Scripts, for the `scripts` section. None of them is part of this project.
# Each goes at scripts/OWNER+NAME@REVISION/PATH in the folder of checkouts (see ../checkouts.yaml).
#
# `scripts` is how many the main package has. Each must pass, but for those under `fail`, where each name has a part of
# the message with which it must fail. The labels are model-labelled, from the source that each DAR carries.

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
    Test.RedemptionTests:testRejectRedemption: ""
    Test.RedemptionTests:testFullCustodyRedemptionSetsFlag: ""
    Test.RedemptionTests:testFullRedemptionFlow: ""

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
    RunAll:ackLatest: ""
    RunAll:calcMedianRelayCounters: ""
    RunAll:runRevokeDemo: ""
    RunAll:calcMedian: ""
    RunAll:exportPerfCSV: ""
    RunAll:seedAbstractTimes: ""
    RunAll:wipePerfSamples: ""
    TestLog:testLog: ""
    Main:testList: ""
    Main:setupFresh: ""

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
