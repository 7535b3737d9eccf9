using ExampleHost;
using MarketMaker;

return await Example.RunAsync(
    args,
    new ExampleOptions { Description = "Quotes both sides of a market, and leans against its inventory." },
    pair => new Quoter(pair));
