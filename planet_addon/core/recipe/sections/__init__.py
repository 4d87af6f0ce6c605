"""The recipe's parameters, declared section by section."""
