using ExampleHost;
using Twap;

return await Example.RunAsync(
    args,
    new ExampleOptions { Description = "Buys over five minutes with the exchange's own TWAP, and compares its price with the one at the start.", LocalSpeed = 40 },
    (connector, pair, say, stop) => new TwapBuyer(connector, pair, say).RunAsync(stop));
