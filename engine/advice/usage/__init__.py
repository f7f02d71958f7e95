"""The usage that advice prices: logged, stated, or carried on into other days."""
