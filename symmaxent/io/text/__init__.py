"""Numbers typed, printed or exported as text."""
