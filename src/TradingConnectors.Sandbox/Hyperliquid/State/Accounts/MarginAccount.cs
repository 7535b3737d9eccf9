namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The positions that share some collateral: those on one dex or, in a unified account, on every dex with that token.</summary>
/// <param name="cash">The collateral. In a unified account it is the token's spot balance, of which spot orders may hold a part.</param>
internal sealed class MarginAccount(SpotBalance cash)
{
    public const int Decimals = 6;

    // Far beyond any mark price, and far below the largest decimal.
    private const decimal FarthestLiquidation = 1e20m;

    private const decimal WithdrawalFloor = 0.1m;

    private readonly SortedDictionary<uint, Position> _positions = [];

    /// <summary>The collateral outside isolated positions, without unrealised profit.</summary>
    public decimal Balance
    {
        get => cash.Total;
        set => cash.Total = value;
    }

    public IEnumerable<Position> Open => _positions.Values.Where(position => position.Size != 0);

    public IEnumerable<Position> Cross => Open.Where(position => !position.IsIsolated);

    public decimal CrossEquity => Balance + Cross.Sum(position => position.UnrealizedPnl);

    public decimal CrossMaintenanceMargin => Cross.Sum(position => position.MaintenanceMargin);

    /// <summary>The equity that no position needs.</summary>
    public decimal Unused => CrossEquity - cash.Hold - Cross.Sum(position => position.InitialMargin);

    /// <summary>The equity that neither a position nor a resting order needs.</summary>
    public decimal Free => Unused - _positions.Values.Sum(position => position.OrderMargin);

    /// <summary>What may leave, which is less than what may be traded: a tenth of the positions' value stays, whatever their leverage.</summary>
    public decimal Withdrawable => Math.Max(0, Math.Min(Free, CrossEquity - cash.Hold - (WithdrawalFloor * Cross.Sum(position => position.Value))));

    /// <summary>The equity behind cross and isolated positions together.</summary>
    public decimal Equity => Balance + Open.Sum(position => position.IsolatedMargin + position.UnrealizedPnl);

    public Position Position(Market market) => _positions.TryGetValue(market.Asset, out var position) ? position : _positions[market.Asset] = new(market);

    /// <summary>The mark price at which the equity behind a position falls to its maintenance margin, if there is one.</summary>
    public decimal? LiquidationPrice(Position position)
    {
        // The tier that counts is that of the position's value at the liquidation price.
        var table = position.Market.MarginTable;
        var price = LiquidationPrice(position, table.MaintenanceAt(0));
        return table.UpperTier is { } upper && price >= upper.Value / Math.Abs(position.Size) ? LiquidationPrice(position, table.MaintenanceAt(upper.Value)) : price;
    }

    /// <summary>Books a fill, whose size is negative for a sell, and returns the profit that it realised.</summary>
    public decimal Apply(Position position, decimal size, decimal price, decimal fee)
    {
        var longBefore = Math.Max(position.Size, 0);
        var closed = Math.Sign(size) == -Math.Sign(position.Size) ? Math.Sign(size) * Math.Min(Math.Abs(size), Math.Abs(position.Size)) : 0;

        // The fee that ends an isolated position comes out of its margin, before that is released.
        var endingFee = size == -position.Size ? fee : 0;
        Pay(position, endingFee);
        var profit = closed == 0 ? 0 : Close(position, closed, price);
        Increase(position, size - closed, price);
        Pay(position, fee - endingFee);
        position.FundingPaid = position.FundingPaid with { SinceChange = 0 };
        position.Market.OpenInterest += Math.Max(position.Size, 0) - longBefore;
        return profit;
    }

    /// <summary>Takes an amount from the collateral behind a position.</summary>
    public void Pay(Position position, decimal amount)
    {
        if (position.IsIsolated && position.Size != 0)
        {
            position.IsolatedMargin -= amount;
        }
        else
        {
            Balance -= amount;
        }
    }

    public void MoveToIsolated(Position position, decimal amount)
    {
        Balance -= amount;
        position.IsolatedMargin += amount;
    }

    private decimal? LiquidationPrice(Position position, (decimal Rate, decimal Deduction) tier)
    {
        var backing = position.IsIsolated ? position.IsolatedEquity : CrossEquity - (CrossMaintenanceMargin - position.MaintenanceMargin);
        var cushion = backing - position.MaintenanceMarginAt(tier);
        var slope = position.Size - (Math.Abs(position.Size) * tier.Rate);
        if (Math.Abs(cushion) / FarthestLiquidation > Math.Abs(slope))
        {
            return null;
        }

        var price = position.Market.Mark - (cushion / slope);
        return price > 0 ? price : null;
    }

    private decimal Close(Position position, decimal size, decimal price)
    {
        var part = -size / position.Size;
        var cost = decimal.Round(position.Cost * part, Decimals);
        var profit = (-size * price) - cost;
        position.Cost -= cost;
        position.Size += size;
        if (position.IsIsolated)
        {
            // An isolated position never loses more than its own margin.
            var released = Math.Max(0, decimal.Round(position.IsolatedMargin * part, Decimals) + profit);
            position.IsolatedMargin = position.Size == 0 ? 0 : position.IsolatedMargin + profit - released;
            Balance += released;
        }
        else
        {
            Balance += profit;
        }

        if (position.Size == 0)
        {
            position.FundingPaid = position.FundingPaid with { SinceOpen = 0 };
        }

        return profit;
    }

    private void Increase(Position position, decimal size, decimal price)
    {
        position.Size += size;
        position.Cost += size * price;
        if (position.IsIsolated)
        {
            MoveToIsolated(position, decimal.Round(Math.Abs(size) * price / position.Leverage, Decimals));
        }
    }
}
