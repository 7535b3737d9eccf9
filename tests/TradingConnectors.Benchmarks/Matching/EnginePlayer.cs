using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>Plays the stream on a fresh engine as short-term messages, with a block after each batch.</summary>
internal sealed class EnginePlayer
{
    private readonly Message[] _messages;
    private readonly MatchingEngine _engine;
    private ChainError? _refusal;
    private ulong _matched;
    private ulong _committed;

    public EnginePlayer(Message[] messages, Func<Action<EngineEvent>, MatchingEngine> start)
    {
        _messages = messages;
        _engine = start(Hear);
    }

    public static Message[] Translate(CommandStream stream)
    {
        var messages = new Message[stream.Commands.Length];
        foreach (var (index, command) in stream.Commands.Index())
        {
            messages[index] = command.Kind == CommandKind.Cancel ? new(null, Cancellation.Of(messages[command.Id].Order!)) : new(ToOrder(command), default);
        }

        return messages;
    }

    public void PlayBlock(int first)
    {
        foreach (ref readonly var message in _messages.AsSpan(first, CommandStream.BatchSize))
        {
            var refusal = message.Order is { } order ? _engine.Place(order) : _engine.Cancel(message.Cancellation);
            _refusal ??= refusal;
        }

        _engine.CommitBlock(_engine.Time + 1);
    }

    /// <summary>
    /// The volume is close to a plain book's and no more: the chain removes a maker that would trade with its own account,
    /// and after a block sends one that traded to the back of its level.
    /// </summary>
    public void CheckAgainst(BookOutcome plain)
    {
        _engine.CommitBlock(_engine.Time);
        Check.That(_refusal is null, $"The engine refused a message: {_refusal}.");
        Check.Equal(_matched, _committed, "The engine's committed volume");
        var volume = (long)(_committed / BenchmarkChain.Lot);
        Check.That(Math.Abs(volume - plain.Volume) <= plain.Volume / 100, $"The engine traded {volume} lots, which is not within 1% of {plain.Volume}.");

        var (usdc, positions) = (_engine.FeesCollected + _engine.FundingPool + _engine.InsuranceFund, default(ExactInt));
        foreach (var account in BenchmarkChain.Accounts)
        {
            usdc += _engine.GetUsdc(account);
            positions += _engine.GetPosition(account, BenchmarkChain.Market);
        }

        Check.That(_engine.FeesCollected.Sign > 0, "The engine collected no fees.");
        Check.Equal(BenchmarkChain.Deposit * CommandStream.Accounts, usdc, "The sum of all USDC");
        Check.Equal(0, positions, "The sum of all positions");
    }

    // Each order lives as long as the chain allows, since none expires on the other books.
    private static Order ToOrder(Command command) => BenchmarkChain.ToOrder(command, OrderKind.ShortTerm) with
    {
        GoodTilBlock = BenchmarkChain.Genesis.Height + (command.Id / CommandStream.BatchSize) + 1 + ChainLimits.ShortBlockWindow,
        TimeInForce = command.Kind == CommandKind.Take ? TimeInForce.ImmediateOrCancel : TimeInForce.None,
    };

    private void Hear(EngineEvent happened)
    {
        if (happened is OrdersMatched matched)
        {
            _matched += matched.Fill.Size.Value;
        }
        else if (happened is FillCommitted committed)
        {
            _committed += committed.Fill.Size.Value;
        }
    }

    /// <summary>A placement, or else a cancel.</summary>
    internal readonly record struct Message(Order? Order, Cancellation Cancellation);
}
