namespace TradingConnectors.Tests;

public sealed class SavedStateTests : IDisposable
{
    private readonly Bot _bot = new();

    private StateStore State => _bot.Connector.SavedState;

    public void Dispose() => _bot.Dispose();

    [Fact]
    public void A_text_is_committed_before_the_next_order_leaves_and_can_be_read_before_the_next_start()
    {
        State.Set("gone", "soon");
        _bot.Rig.Run();
        var disk = _bot.HoldCommits();
        State.Set("gone", null);
        State.Set("trend/ü", "long \"1\"\n😀");
        var wasSaved = false;
        _bot.Venue.OnSend = _ =>
        {
            wasSaved = _bot.Journal.Text.Contains("long", StringComparison.Ordinal);
            return ScriptedVenue.Never<Venues.SendResult>();
        };
        _bot.Rig.Place(Limit());
        disk.SetResult();
        _bot.Rig.Run();

        _bot.Crash();

        Assert.Equal((true, "long \"1\"\n😀", null), (wasSaved, State.Get("trend/ü"), State.Get("gone")));
    }

    [Fact]
    public void A_commit_says_when_the_disk_is_full_and_the_text_is_written_once_there_is_room()
    {
        _bot.Journal.IsFull = true;
        State.Set("key", "value");
        Assert.False(_bot.Rig.Finish(State.CommitAsync(TestContext.Current.CancellationToken)));

        _bot.Journal.IsFull = false;
        _bot.Rig.Pass(2);

        Assert.True(_bot.Rig.Finish(State.CommitAsync(TestContext.Current.CancellationToken)));
        _bot.Crash();
        Assert.Equal("value", State.Get("key"));
    }

    [Fact]
    public async Task A_text_that_is_set_after_the_stop_is_not_called_committed()
    {
        var stopping = _bot.Connector.StopAsync(TestContext.Current.CancellationToken);
        _bot.Rig.Run();
        await stopping;

        State.Set("key", "late");

        Assert.False(_bot.Rig.Finish(State.CommitAsync(TestContext.Current.CancellationToken)));
    }

    [Fact]
    public void Without_a_journal_texts_are_kept_in_memory()
    {
        using var rig = new Rig();

        rig.Connector.SavedState.Set("key", "value");

        Assert.Equal((false, true, "value"), (rig.Connector.SavedState.IsDurable, State.IsDurable, rig.Connector.SavedState.Get("key")));
    }

    [Fact]
    public void What_the_journal_could_not_give_back_is_refused_and_the_old_text_stays()
    {
        State.Set("key", "old");

        Assert.All<Action>(
            [() => State.Set("", "x"), () => State.Set("a\0b", "x"), () => State.Set(new string('k', 257), "x"), () => State.Set("key", "\ud83d"), () => State.Set("key", new string('v', 1_000_001))],
            set => Assert.Throws<ArgumentException>(set));
        Enumerable.Range(1, 999).ToList().ForEach(number => State.Set($"{number}", "x"));
        Assert.Throws<InvalidOperationException>(() => State.Set("one more", "x"));
        Assert.Equal("old", State.Get("key"));
    }
}
