using CsCheck;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>
/// Each case decides what really happened to some orders, then tells the connector through replies and stream messages that
/// are shuffled, repeated and dropped. Queries fail until the noise is over, or tell the truth, with fills up to 19 seconds late.
/// </summary>
public class ShuffledReportsTests
{
    private enum Fate
    {
        Filled,
        Cancelled,
        TrimmedIoc,
        Rejected,
        NeverArrived,
    }

    private static Gen<Truth> Truths =>
        from fate in Gen.Enum<Fate>()
        from fills in Gen.Int[1, 5].Array[fate is Fate.Filled or Fate.TrimmedIoc ? 1 : 0, fate is Fate.Rejected or Fate.NeverArrived ? 0 : 3]
        from side in Gen.Enum<Side>()
        from namesWireId in Gen.Bool
        from isCancelled in Gen.Bool
        select new Truth(fate, fills, side, namesWireId, isCancelled);

    [Fact]
    public void Every_order_has_one_true_story_and_every_fill_is_reported_once()
    {
        var cases = Gen.Select(Truths.Array[1, 4], Gen.Int[1, 5].Array[0, 2], Gen.Bool, Gen.Bool, Gen.Int);
        var seen = new Dictionary<string, int>();

        // CsCheck's own seed fixes only its first case, so every case gets one: any failure repeats, and names its seed.
        for (var seed = 0u; seed < 1500; seed++)
        {
            cases.Sample(
                (truths, strangers, knowsIds, queriesWork, noise) =>
                {
                    foreach (var kind in Play(truths, strangers, knowsIds, queriesWork, new Random(noise)))
                    {
                        seen[kind] = seen.GetValueOrDefault(kind) + 1;
                    }
                },
                seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1);
        }

        Assert.All(
            [nameof(OrderFilled), nameof(OrderCompleted), nameof(OrderCancelled), nameof(OrderFailed), nameof(OrderUnconfirmed), nameof(ExternalFill)],
            kind => Assert.True(seen.GetValueOrDefault(kind) > 500, $"Too few of {kind}."));
    }

    private static List<string> Play(Truth[] truths, int[] strangers, bool knowsIds, bool queriesWork, Random noise)
    {
        using var rig = new Rig(venue: new ScriptedVenue { KnowsIdsBeforehand = knowsIds });
        var messages = new List<Action>();
        var orders = truths.Select((truth, index) => (Truth: truth, WireId: $"w{index + 1}", Reply: new TaskCompletionSource<SendResult>())).ToList();
        rig.Venue.OnSend = request => orders.Single(order => order.WireId == request.Tickets[0].WireId).Reply.Task;
        rig.Venue.OnCancel = _ => Task.FromResult(noise.Next(2) == 0 ? CancelReply.NotFound : CancelReply.Accepted);
        var ids = orders.ConvertAll(order => rig.Place(order.Truth.Request));
        var fills = orders.SelectMany(order => order.Truth.FillReports(order.WireId))
            .Concat(strangers.Select((amount, index) => Fill($"stranger {index}", amount, $"s{index}")))
            .ToList();

        rig.Venue.Lag = TimeSpan.FromSeconds(noise.Next(0, 20));
        messages.Add(rig.Venue.Feed.StreamRestored);
        messages.AddRange(fills.Select(fill => (Action)(() => rig.Stream(fill))));
        foreach (var ((truth, wireId, reply), id) in orders.Zip(ids))
        {
            messages.AddRange(truth.Statuses(wireId).Select(status => (Action)(() => rig.Stream(status))));
            messages.Add(() => reply.TrySetResult(truth.Reply(wireId)));
            messages.Add(() => rig.Pass(noise.Next(0, 70) / 10.0));
            if (truth.IsCancelled)
            {
                messages.Add(() => rig.Connector.Cancel(id));
            }
        }

        rig.Venue.AreFillsUnreadable = !queriesWork;
        if (queriesWork)
        {
            TellTheTruth();
        }

        var delivered = messages.SelectMany(message => Enumerable.Repeat(message, noise.Next(0, 3))).ToArray();
        noise.Shuffle(delivered);
        foreach (var deliver in delivered)
        {
            deliver();
            rig.Run();
        }

        TellTheTruth();
        rig.Pass(80);

        OrderStories.AssertWhole(rig.Events);
        foreach (var (truth, id) in truths.Zip(ids))
        {
            Assert.Equal((truth.FinalState, truth.Fills.Sum()), (rig.Order(id).State, rig.Order(id).ExecutedAmount));
        }

        Assert.Equal(strangers.Order(), rig.Events.OfType<ExternalFill>().Select(fill => (int)fill.Amount).Order());
        Assert.Equal(fills.Sum(Signed), rig.Connector.GetPosition(Pair).Amount);
        Assert.Equal(truths.Length, rig.Venue.Requests.Count);
        Assert.Empty(rig.Connector.OpenOrders);
        Assert.DoesNotContain(rig.Warnings, warning => warning.Contains("background task"));
        return [.. rig.Events.Select(e => e.GetType().Name)];

        void TellTheTruth()
        {
            OrderReport Verdict(SentOrder sent) => orders.Single(order => order.WireId == sent.Ticket!.WireId).Truth.End(sent.Ticket!.WireId);
            rig.Venue.OnLookUp = Verdict;
            rig.Venue.OnSettle = sent => Task.FromResult<IReadOnlyList<OrderReport>>([.. sent.Select(Verdict)]);
            rig.Venue.AreFillsUnreadable = false;
            rig.Venue.Fills.Clear();
            rig.Venue.Fills.AddRange(fills);
            rig.Venue.Positions.Clear();
            rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = fills.Sum(Signed) });
        }
    }

    private static decimal Signed(FillReport fill) => fill.Side == Side.Buy ? fill.Amount : -fill.Amount;

    private sealed record Truth(Fate Fate, int[] Fills, Side Side, bool NamesWireId, bool IsCancelled)
    {
        public OrderRequest Request => (Fate == Fate.TrimmedIoc ? Ioc(Amount) : Limit(Amount)) with { Side = Side };

        public OrderState FinalState => Fate switch
        {
            Fate.Filled => OrderState.Filled,
            Fate.Cancelled or Fate.TrimmedIoc => OrderState.Cancelled,
            _ => OrderState.Failed,
        };

        private int Amount => Fills.Sum() + (Fate == Fate.Filled ? 0 : 2);

        public IEnumerable<FillReport> FillReports(string wireId) =>
            Fills.Select((amount, index) => Fill($"{wireId} {index}", amount, wireId) with { Side = Side, WireId = NamesWireId ? wireId : null });

        public OrderReport End(string wireId) => Fate switch
        {
            Fate.Filled or Fate.TrimmedIoc => Status(ReportedStatus.Filled, wireId) with { RemainingAmount = 0 },
            Fate.Cancelled => Cancelled(remaining: 2, wireId),
            Fate.Rejected => Status(ReportedStatus.Rejected, wireId),
            _ => NeverArrived(wireId),
        };

        public SendResult Reply(string wireId) => Fate switch
        {
            Fate.NeverArrived => SendResult.Unanswered("HTTP 504."),
            Fate.Rejected => SendResult.Answered([End(wireId) with { ExchangeOrderId = null }]),
            Fate.TrimmedIoc => SendResult.Answered([End(wireId) with { ExecutedAmount = Fills.Sum() }]),
            _ => SendResult.Answered([Open(wireId)]),
        };

        public IEnumerable<OrderReport> Statuses(string wireId)
        {
            OrderReport[] statuses = Fate switch
            {
                Fate.NeverArrived => [],
                Fate.Rejected => [End(wireId)],
                _ => [Open(wireId) with { Terms = Request }, End(wireId)],
            };
            return statuses.Select(status => status with { WireId = NamesWireId ? wireId : null });
        }
    }
}
