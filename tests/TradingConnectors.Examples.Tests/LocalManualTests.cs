using Snippets;

namespace TradingConnectors.Examples.Tests;

public class LocalManualTests
{
    [Fact]
    public async Task The_fault_snippet_buys_once() => Assert.Equal((1m, 1L), await FaultManual.SurviveAnErrorAsync());

    [Fact]
    public async Task The_restart_snippet_adopts_a_stop_on_the_added_market()
    {
        var path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        try
        {
            Assert.True(await LocalManual.RestartAsync(path) is { TradingPair: "DOGE-USD", IsExternal: true, IsUntriggered: true });
        }
        finally
        {
            File.Delete(path);
        }
    }
}
