"""How a planet is evaluated: fields, layers, cached stages and cancellable steps."""
