"""Runs the models on a case: verdict, findings and sensitivity. Its result is results.json."""
