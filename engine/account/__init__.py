"""An account as a fold over facts: cycles, allowances, retries and notices."""
