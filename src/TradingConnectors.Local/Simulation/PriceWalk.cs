namespace TradingConnectors.Local;

/// <summary>An oracle price that wanders around its anchor and is drawn back to it. It is usually within 10 basis points.</summary>
internal sealed class PriceWalk(Random random, decimal start)
{
    private const double MaxStepBasisPoints = 1.5;
    private const double Reversion = 0.02;

    private decimal _anchor = start;
    private decimal? _nextAnchor;
    private double _basisPoints;

    public decimal Price => _anchor * (1 + ((decimal)_basisPoints / 10_000));

    /// <summary>Makes the next step land exactly on this price, and the later ones wander around it.</summary>
    public void Anchor(decimal price) => _nextAnchor = price;

    public void Step()
    {
        var shock = ((2 * random.NextDouble()) - 1) * MaxStepBasisPoints;
        _basisPoints = _nextAnchor is null ? (_basisPoints * (1 - Reversion)) + shock : 0;
        _anchor = _nextAnchor ?? _anchor;
        _nextAnchor = null;
    }
}
