using ExampleHost;
using MarketMaker;

return await Example.RunAsync(
    args,
    new ExampleOptions { Description = "Quotes both sides of a market, and leans against its inventory." },
    (connector, pair, _, stop) => new Quoter(connector, pair).RunAsync(stop));
