namespace TradingConnectors.Engine;

/// <summary>One budget for each owner. A block costs time only for the owners who sent in it, or whose window ends with it.</summary>
internal sealed class RateLimiter(IReadOnlyList<RateRule> rules)
{
    private readonly RateRule[] _rules = [.. rules];
    private readonly Queue<(BlockHeight Height, Usage Usage, long Weight)>[] _spent = [.. rules.Select(_ => new Queue<(BlockHeight, Usage, long)>())];
    private readonly Dictionary<string, Usage> _owners = [];
    private readonly List<Usage> _senders = [];

    /// <summary>The weight is added first and then compared, so an attempt that is refused counts too.</summary>
    public ChainError? Spend(string owner, int weight)
    {
        if (_rules.Length == 0)
        {
            return null;
        }

        var usage = UsageInBlock(owner);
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

    private Usage UsageInBlock(string owner)
    {
        if (!_owners.TryGetValue(owner, out var usage))
        {
            usage = new(owner, new long[_rules.Length]);
            _owners.Add(owner, usage);
        }

        if (usage.InBlock == 0)
        {
            _senders.Add(usage);
        }

        return usage;
    }

    private void Refund(int rule, BlockHeight now)
    {
        while (_spent[rule].TryPeek(out var oldest) && now.Value - oldest.Height.Value >= _rules[rule].Blocks)
        {
            _spent[rule].Dequeue();
            oldest.Usage.Totals[rule] -= oldest.Weight;
            if (!oldest.Usage.Totals.AsSpan().ContainsAnyExcept(0))
            {
                _owners.Remove(oldest.Usage.Owner);
            }
        }
    }

    private sealed class Usage(string owner, long[] totals)
    {
        public string Owner { get; } = owner;

        /// <summary>The weight within each rule's window.</summary>
        public long[] Totals { get; } = totals;

        public long InBlock { get; set; }
    }
}
