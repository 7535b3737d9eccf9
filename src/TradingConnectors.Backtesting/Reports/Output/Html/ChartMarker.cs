namespace TradingConnectors.Backtesting;

internal enum ChartMarker
{
    Up,
    Down,
    Diamond,
}
