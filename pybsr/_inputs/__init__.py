"""What users pass, as plain values: numbers, frames, formulas and a model's specification."""
