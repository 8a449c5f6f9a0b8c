"""The paper's formulas in SymPy."""
