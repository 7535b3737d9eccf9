using TradingConnectors.Testing;

[assembly: Slow]
