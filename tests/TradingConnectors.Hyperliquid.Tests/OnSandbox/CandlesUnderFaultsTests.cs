using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

[Slow]
public sealed class CandlesUnderFaultsTests : SandboxRig
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_stream_without_an_account_has_each_candle_once_and_as_the_exchange_has_it_in_the_end(int seed)
    {
        (Setup.SimulatedMarket, Setup.Seed, Setup.BlockInterval) = (true, seed, TimeSpan.FromSeconds(1));
        (Options.Access, Options.SilenceTimeout, Options.SubscribeTimeout) = (AccountAccess.MarketDataOnly, TimeSpan.FromSeconds(30), TimeSpan.FromSeconds(30));
        Options.RequestLifetime = TimeSpan.FromMinutes(1);
        await TradeAsync();
        var stream = new StreamedCandles(Connector, Eth, Minute, history: 5);
        await UntilAsync(() => stream.All.Count == 5);

        Server.Faults.Use(FaultProfile.Harsh);
        Server.Faults.Arm(Fault.LaggingQueries, 0.2);
        for (var closed = 6; closed < 12; closed++)
        {
            await RunUntilAsync(() => Time.GetUtcNow().Second >= 57);
            Server.Hyperliquid.DropSockets();
            await RunUntilAsync(() => stream.All.Count >= closed);
        }

        Server.Faults.Use(FaultProfile.None);
        Time.Advance(Minute);
        var streamed = stream.All;
        var reading = Connector.MarketData.GetCandlesAsync(Eth, Minute, streamed[0].OpenTime, streamed[^1].CloseTime, Token);
        await RunUntilAsync(() => reading.IsCompleted);
        Assert.Equal(await reading, streamed);
    }

    protected override ConnectorOptions Patience() => new() { AttemptTimeout = TimeSpan.FromSeconds(10) };
}
