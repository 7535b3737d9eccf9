using Microsoft.Extensions.Time.Testing;

namespace TradingConnectors.Dydx.Tests;

public sealed class ChainTimeTests
{
    [Fact]
    public void Blocks_that_arrive_late_from_both_the_node_and_the_stream_do_not_move_the_present_back()
    {
        var time = new FakeTimeProvider();
        var chain = new ChainTime(time);
        var first = new ChainBlock(1, time.GetUtcNow());
        chain.NoteOnNode(first);
        chain.NoteOnStream(first);

        time.Advance(TimeSpan.FromSeconds(5));
        var late = new ChainBlock(2, first.Time + TimeSpan.FromSeconds(1));
        chain.NoteOnNode(late);
        chain.NoteOnStream(late);

        Assert.Equal(time.GetUtcNow(), chain.Now);
    }
}
