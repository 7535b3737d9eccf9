namespace TradingConnectors.Backtesting.Tests;

public sealed class MarketEventTests
{
    [Fact]
    public void An_event_without_a_receive_time_is_received_when_it_happens()
    {
        var time = DateTimeOffset.UnixEpoch;

        Assert.Equal(time, new GapEvent { TradingPair = "BTC-USD", ExchangeTime = time }.ReceiveTime);
        Assert.Equal(time.AddSeconds(-1), new GapEvent { TradingPair = "BTC-USD", ExchangeTime = time, ReceiveTime = time.AddSeconds(-1) }.ReceiveTime);
    }
}
