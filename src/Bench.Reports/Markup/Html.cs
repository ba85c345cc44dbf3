using System.Runtime.CompilerServices;
using System.Security;
using System.Text;

namespace Bench.Reports;

/// <summary>Markup. Text can only get into it escaped, and a <c>double</c> only once <see cref="Show"/> has made text of it.</summary>
internal sealed class Html
{
    readonly string markup;

    Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    public bool IsEmpty => markup.Length == 0;

    public static implicit operator Html(string? text) => Of($"{text}");

    /// <summary>Literals are markup, and inserted values are text. <c>{text:plain}</c>, for attributes, gets no subscripts.</summary>
    public static Html Of(Builder builder) => new(builder.ToString());

    /// <summary>Markup that a library has escaped already.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Join(params IEnumerable<Html> parts) =>
        new(string.Join('\n', parts.Where(part => !part.IsEmpty).Select(part => part.markup)));

    public static Html Bullets(IEnumerable<Html> items) =>
        Join(items.Select(item => Of($"<li>{item}</li>"))) is { IsEmpty: false } list ? Of($"<ul>{list}</ul>") : Empty;

    /// <summary>Names and values. Those with no value are left out.</summary>
    public static Html Definitions(string style, params IEnumerable<(string Name, Html? Value)> entries) => Of(
        $"<dl class=\"{style:plain}\">{Join(
            from entry in entries
            where entry.Value is { IsEmpty: false }
            select Of($"<div><dt>{entry.Name}</dt><dd>{entry.Value}</dd></div>"))}</dl>");

    public override string ToString() => markup;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => text.Append(Terms.Subscript(markup, "<sub>", "</sub>"));

        public void AppendFormatted(Html html) => text.Append(html.markup);

        public void AppendFormatted(int number) => text.Append(Numbers.Format(number));

        public void AppendFormatted(string? words) => AppendLiteral(SecurityElement.Escape(words ?? ""));

        public void AppendFormatted(string words, string format)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(format, "plain");
            text.Append(SecurityElement.Escape(words));
        }

        public override string ToString() => text.ToString();
    }
}
