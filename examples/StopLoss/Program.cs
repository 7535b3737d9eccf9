using ExampleHost;
using StopLoss;

return await Example.RunAsync(
    args,
    new ExampleOptions { Description = "Buys, and protects the position with a stop-loss and a take-profit.", DefaultSeconds = 30, LocalSpeed = 5, MustWindDown = true },
    (connector, pair, say, stop) => new ProtectedTrade(connector, pair, say).RunAsync(stop));
