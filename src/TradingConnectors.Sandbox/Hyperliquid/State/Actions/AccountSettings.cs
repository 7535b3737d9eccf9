using System.Globalization;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The actions that change an account and place no order. Each returns why it was refused, or null.</summary>
internal sealed class AccountSettings(Listing listing)
{
    private const int MaxBuilders = 10;
    private const decimal MaxBuilderPercent = 1;

    public static string? Refer(Account account)
    {
        if (account.HasReferrer)
        {
            return "Referrer already set";
        }

        account.HasReferrer = true;
        return null;
    }

    public static string? Approve(Account account, ApproveBuilderFee action)
    {
        if (action.MaxFeeRate is not [.. var digits, '%']
            || !decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var percent)
            || percent > MaxBuilderPercent)
        {
            return "Percentage is invalid.";
        }

        if (account.Builders.Count >= MaxBuilders && !account.Builders.ContainsKey(action.Builder))
        {
            return "Too many builders approved.";
        }

        account.Builders[action.Builder] = percent / 100;
        return null;
    }

    public string? Update(Account account, UpdateLeverage action)
    {
        if (listing.FindAsset(action.Asset) is not { IsSpot: false } market)
        {
            return Rejection.UnknownAsset(action.Asset);
        }

        var position = account.Position(market);
        return action switch
        {
            _ when action.Leverage < 1 || action.Leverage > market.MarginTable.MaxLeverage => "Invalid leverage value",
            { IsCross: true } when market.IsIsolatedOnly => "Cross margin is not allowed for this asset.",
            _ when action.IsCross == position.IsIsolated && position.Size != 0 => "Cannot switch leverage type with open position.",
            _ => SetLeverage(account.Margin(market.Dex), position, (int)action.Leverage, !action.IsCross),
        };
    }

    public string? Update(Account account, UpdateIsolatedMargin action)
    {
        if (listing.FindAsset(action.Asset) is not { IsSpot: false } market)
        {
            return Rejection.UnknownAsset(action.Asset);
        }

        var (margin, position) = (account.Margin(market.Dex), account.Position(market));
        var amount = action.Millionths / 1_000_000m;
        var refusal = position switch
        {
            { IsIsolated: false } => "Position does not use isolated margin.",
            { Size: 0 } => "Cannot update margin for empty position.",
            _ when amount > 0 && amount > margin.Free => "Account does not have sufficient margin available for increase.",
            _ when amount < 0 && position.IsolatedEquity + amount < position.InitialMargin => "Position does not have sufficient margin for reduction.",
            _ => null,
        };
        if (refusal is null)
        {
            margin.MoveToIsolated(position, amount);
        }

        return refusal;
    }

    private static string? SetLeverage(MarginAccount margin, Position position, int leverage, bool isIsolated)
    {
        if (!position.Market.MarginTable.Allows(position.Value, leverage))
        {
            return "Position would exceed margin tier limit at this leverage.";
        }

        var previous = position.Leverage;
        position.Leverage = leverage;
        if (leverage < previous && (margin.Free < 0 || (position.IsIsolated && position.IsolatedEquity < position.InitialMargin)))
        {
            position.Leverage = previous;
            return "Insufficient margin to decrease leverage.";
        }

        position.IsIsolated = isIsolated;
        return null;
    }
}
