package aircheck.model;

/** Reads how many of something. */
public final class Counts {
    private Counts() {}

    public static int parse(String field, String text, int most) {
        if (!text.matches("[1-9]\\d{0,8}") || Integer.parseInt(text) > most) {
            throw new InvalidInputException(field, text, "must be a number from 1 to " + most);
        }
        return Integer.parseInt(text);
    }
}
