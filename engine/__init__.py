"""Terms in; months, expiries, strikes and ticks out. Start at `engine.contract.Contract`."""
