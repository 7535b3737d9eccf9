using ExampleHost;
using Trend;

return await Example.RunAsync(
    args,
    new ExampleOptions { Description = "Is long or short, by two moving averages of one-minute candles.", LocalSpeed = 60, NeedsPerpetual = true, PrintsStatus = true },
    pair => new TrendFollower(pair));
