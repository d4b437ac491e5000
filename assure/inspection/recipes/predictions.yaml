tool: a table of predictions
output: any table with one column of predictions and one of true labels
written_from: real output of scikit-learn 1.9.1, saved with pandas 3.1.2
recognise:
  one_of:
    PREDICTION: [y_pred, prediction, predicted, pred, predicted label, pred label, predicted class, y_hat]
    LABEL: [y_true, y_test, label, true label, true class, ground truth, target, actual, expected]
demand: one row
campaign: |
  pass_if:
    $PREDICTION: {same_as: $LABEL}
questions:
  - ask: Was every row kept out of the training, the tuning and the choice of the model?
    answers:
      - If every row was, there is nothing to add.
      - 'If a column marks the rows that were, count only those: `only: {COLUMN: VALUE}`. The others are no evidence.'
blind_spots:
  - hides: an input on which the model crashed, or gave no answer, may have no row
    safe: Write a row for every input, with a word such as `error` as its prediction. Set `expect` to the number of inputs.
sample:
  files:
    predictions.csv: |
      id,y_true,y_pred
      1,stop,stop
      2,yield,stop
      3,go,Go
  counts: {demands: 3, failures: 1}
