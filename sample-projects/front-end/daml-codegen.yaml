input: model
output: generated
