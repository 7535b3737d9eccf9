using ExampleHost;
using Trend;

var example = new ExampleOptions { Description = "Is long or short, by two moving averages of candles.", LocalSpeed = 60, NeedsPerpetual = true, PrintsStatus = true };
return await Example.RunAsync(args, example, pair => new TrendFollower(pair));
