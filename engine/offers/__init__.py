"""Plans as adverts word them, and how they become rows of a tariff file."""
