using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class DeadManSwitchTests : ConnectorRig
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(30);

    public DeadManSwitchTests()
    {
        Options.CancelAllAfter = Delay;
    }

    [Fact]
    public async Task It_is_armed_at_start_renewed_in_time_after_a_failure_too_and_disarmed_by_a_stop()
    {
        var start = Time.GetUtcNow();
        await StartAsync();
        Assert.InRange(DateTimeOffset.FromUnixTimeMilliseconds(Assert.Single(Deadlines())!.Value), start + Delay, start + Delay + TimeSpan.FromSeconds(1));
        Exchange.AnswerActions("scheduleCancel", Execution.DoesNotRun, "", 502);

        await RunUntilAsync(() => Deadlines().Count >= 3);
        await Connector.StopAsync(TestContext.Current.CancellationToken);

        Assert.Contains(Log, line => line.Contains("was not renewed"));
        Assert.True(Deadlines()[2] > Deadlines()[1] && Deadlines()[1] > Deadlines()[0]);
        Assert.Null(Deadlines()[^1]);
    }

    [Fact]
    public async Task A_stop_that_could_not_cancel_leaves_it_armed()
    {
        await StartAsync();
        var id = await RestingAsync(Bid(59_000));
        Exchange.AnswerActions("cancel", Execution.DoesNotRun, "", 502, count: 99);
        Connector.Cancel(id);
        await UntilAsync(() => Connector.GetOrder(id)!.IsUnconfirmed);

        await Connector.StopAsync(new CancellationToken(canceled: true));

        Assert.DoesNotContain(null, Deadlines());
        Assert.Contains(Log, line => line.Contains("stays armed"));
    }

    [Fact]
    public async Task A_start_that_fails_leaves_it_armed_over_the_orders_of_an_earlier_run()
    {
        Assert.Contains("lists no pair", await FailToStartAsync<ConnectorException>("NONE-USD"));

        Assert.NotNull(Assert.Single(Deadlines()));
        Assert.Contains(Log, line => line.Contains("stays armed") && line.Contains("did not finish"));
    }

    [Theory]
    [InlineData("Invalid nonce: duplicate nonce")]
    [InlineData("Action already expired")]
    public async Task A_passing_refusal_to_arm_it_is_tried_again(string words)
    {
        Exchange.AnswerActions("scheduleCancel", Execution.DoesNotRun, Refusal(words));

        var starting = StartAsync();
        await RunUntilAsync(() => starting.IsCompleted);

        Assert.Equal((true, 2), (Connector.IsReady, Deadlines().Count));
    }

    [Fact]
    public async Task An_account_that_is_not_eligible_is_told_so_at_start()
    {
        Exchange.AnswerActions("scheduleCancel", Execution.DoesNotRun, Refusal("Cannot set scheduled cancel time until enough volume traded. Required: $1000000. Traded: $5."), count: 9);

        Assert.Matches(@"traded too little for a dead-man switch.*CancelAllAfter.*Traded: \$5", await FailToStartAsync());
        Assert.DoesNotContain(null, Deadlines());
    }

    private List<long?> Deadlines() => Sent("scheduleCancel").ConvertAll(body => (long?)JsonNode.Parse(body)!["action"]!["time"]);
}
