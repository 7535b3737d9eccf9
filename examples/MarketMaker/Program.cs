using ExampleHost;
using MarketMaker;

return await Example.RunAsync(
    args,
    "Quotes both sides of a market, and leans against its inventory.",
    (connector, pair, stop) => new Quoter(connector, pair).RunAsync(stop));
