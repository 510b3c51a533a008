"""Arguments, outputs and signals: what the scripts need around their work. No mathematics."""
