namespace Bench.Core;

/// <summary>Gives a place to the errors of a parser that does not know where its text came from.</summary>
internal static class InputPlaces
{
    extension(InputException)
    {
        public static T Within<T>(string place, Func<T> read)
        {
            try
            {
                return read();
            }
            catch (InputException error)
            {
                throw error.At(place);
            }
        }

        public static void Within(string place, Action check) => InputException.Within(place, () =>
        {
            check();
            return true;
        });
    }
}
