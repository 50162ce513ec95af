"""The circuit book, and the lists that a fitter orders, wires and commissions from."""
