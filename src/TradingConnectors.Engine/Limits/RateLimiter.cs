namespace TradingConnectors.Engine;

/// <summary>One budget for each owner. A block costs time only for the owners who sent in it, or whose window ends with it.</summary>
internal sealed class RateLimiter(IReadOnlyList<RateRule> rules)
{
    private readonly RateRule[] _rules = [.. rules];
    private readonly Queue<(BlockHeight Height, RateUsage Usage, long Weight)>[] _spent = [.. rules.Select(_ => new Queue<(BlockHeight, RateUsage, long)>())];
    private readonly Dictionary<string, RateUsage> _owners = [];
    private readonly List<RateUsage> _senders = [];

    /// <summary>The same object each time, which a subaccount keeps so that a message needs no look-up.</summary>
    public RateUsage UsageOf(string owner)
    {
        if (!_owners.TryGetValue(owner, out var usage))
        {
            usage = new(_rules.Length);
            _owners.Add(owner, usage);
        }

        return usage;
    }

    /// <summary>The weight is added first and then compared, so an attempt that is refused counts too.</summary>
    public ChainError? Spend(RateUsage usage, int weight)
    {
        if (_rules.Length == 0)
        {
            return null;
        }

        if (usage.InBlock == 0)
        {
            _senders.Add(usage);
        }

        usage.InBlock += weight;
        var isOver = false;
        for (var rule = 0; rule < _rules.Length; rule++)
        {
            usage.Totals[rule] += weight;
            isOver |= usage.Totals[rule] > _rules[rule].Limit;
        }

        return isOver ? ChainError.BlockRateLimitExceeded : null;
    }

    /// <summary>Moves the windows on from this height to the next.</summary>
    public void Leave(BlockHeight height)
    {
        foreach (var usage in _senders)
        {
            foreach (var spent in _spent)
            {
                spent.Enqueue((height, usage, usage.InBlock));
            }

            usage.InBlock = 0;
        }

        _senders.Clear();
        for (var rule = 0; rule < _rules.Length; rule++)
        {
            Refund(rule, height + 1);
        }
    }

    private void Refund(int rule, BlockHeight now)
    {
        while (_spent[rule].TryPeek(out var oldest) && now.Value - oldest.Height.Value >= _rules[rule].Blocks)
        {
            _spent[rule].Dequeue();
            oldest.Usage.Totals[rule] -= oldest.Weight;
        }
    }
}

/// <summary>What one owner has spent of a <see cref="RateLimiter"/>'s budget.</summary>
internal sealed class RateUsage(int rules)
{
    /// <summary>The weight within each rule's window.</summary>
    public long[] Totals { get; } = new long[rules];

    public long InBlock { get; set; }
}
