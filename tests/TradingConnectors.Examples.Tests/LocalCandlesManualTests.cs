using Snippets;

namespace TradingConnectors.Examples.Tests;

public class LocalCandlesManualTests
{
    [Fact]
    public async Task The_snippet_gives_three_past_candles_and_closes_a_fourth() =>
        Assert.Equal([3_000m, 3_010m, 3_025m, 3_040m], (await LocalCandlesManual.ShapeAsync()).Select(candle => candle.Close));
}
